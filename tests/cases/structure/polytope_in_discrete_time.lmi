# Three inequalities in one large P, each with products from both sides.
# expect status: optimal
# expect report ratio: 1
# source: the first vertex's Lyapunov solution serves the others too, since they are its multiples by less than 1.
n = 24
F = randn(n, n)
A = 0.9*F/max(abs(eig(F)))
var P : symmetric(n)
minimize trace(P)
for s in [1, -0.9, 0.5]
  s^2*A'*P*A - P + I <= 0
end
report ratio = trace(P)/trace(dlyap(A', eye(n)))
