# Presolve splits a cone that holds unexpanded products.
# expect status: optimal
# expect report ratio: 1
# source: Lyapunov's equation.
n = 24
A = randn(n, n)/sqrt(n) - 2*eye(n)
var P : symmetric(n)
minimize trace(P)
blkdiag(He(P*A) + eye(n), -P) <= 0
report ratio = trace(P)/trace(lyap(A', eye(n)))
