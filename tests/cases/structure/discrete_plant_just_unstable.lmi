# The certificate needs the coefficients that the first solve did without.
# expect status: infeasible
# source: the spectral radius is 1.01.
n = 22
F = randn(n, n)
A = 1.01*F/max(abs(eig(F)))
var P : symmetric(n)
P > 0
A'*P*A - P < 0
