# State feedback for an unstable plant of 24 states, by the change of variables Y = K*X.
# expect status: optimal
# expect report ratio: 1
# source: the least squared H2 norm is the trace of the solution of Riccati's equation.
n = 24
m = n/4
A = randn(n, n)/sqrt(n) - 0.8*eye(n)
B = randn(n, m)
var X : symmetric(n)
var Y : matrix(m, n)
var W : symmetric(m)
minimize trace(X) + trace(W)
He(A*X + B*Y) + I <= 0
[W, Y; Y', X] >= 0
report ratio = (trace(X) + trace(W))/trace(care(A, B, eye(n), eye(m)))
