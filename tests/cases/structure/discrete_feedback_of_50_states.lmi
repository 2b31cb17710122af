# X enters by two products, and the first Newton steps are taken by conjugate gradients.
# expect status: optimal
# expect report ratio: 1
# source: the least squared H2 norm is the trace of the solution of Riccati's equation.
n = 50
A = randn(n, n)/sqrt(n)
B = randn(n, 10)
var X : symmetric(n)
var Y : matrix(10, n)
var W : symmetric(10)
minimize trace(X) + trace(W)
[X - I, A*X + B*Y; *, X] >= 0
[W, Y; Y', X] >= 0
report ratio = (trace(X) + trace(W))/trace(dare(A, B, eye(n), eye(10)))
