# An unstable plant with hand-made margins that are tiny beside the bound on P.
# expect status: infeasible
# source: det(A) < 0, so one pole is positive.
A = [0 1; 1e-3 -1]
var P : symmetric(2)
P >= 1e-6*I
A'*P + P*A <= -1e-6*I
P <= 1e6*I
