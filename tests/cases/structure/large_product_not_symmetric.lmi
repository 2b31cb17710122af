# Products that are kept whole must pair up, or else be judged by their coefficients.
# expect status: error
# expect line: 11
# expect message: symmetric
# source: F differs from A in one entry.
n = 30
A = randn(n, n)
F = A + sparse(3, 5, 1e-5, n, n)
var P : symmetric(n)
P > 0
A'*P + P*F < 0
