# An observer, whose gain multiplies the data from the other side.
# expect status: optimal
# expect report ratio: 1
# source: the least covariance of the error solves Riccati's equation.
n = 24
A = randn(n, n)/sqrt(n)
C = randn(3, n)
var P, W : symmetric(n)
var L : matrix(n, 3)
minimize trace(W)
[P, P*A - L*C, P, L; *, P, 0, 0; *, *, eye(n), 0; *, *, *, eye(3)] >= 0
[W, I; I, P] >= 0
report ratio = trace(W)/trace(dare(A', C', eye(n), eye(3)))
