# A dense Lyapunov inequality, in which each unknown touches two full rows and columns.
# expect status: optimal
# expect objective: 12
# args: --method ipm
# source: closed form: A + A' = -2 I, so P = I/2 solves the Lyapunov equation.
n = 24
S = randn(n, n)
A = S - S' - I
var P : symmetric(n)
minimize trace(P)
A'*P + P*A + I <= 0
