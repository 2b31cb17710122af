# A double integrator in general coordinates. At P of size 1e11, rounding hides the violation.
# expect status: infeasible or inaccurate
# source: A has a Jordan block of order 2 at zero, so some motion grows without bound.
A = [2 1 1 -2; 0 0 0 0; 0 0 -1 0; 4 1 1 -4]
var P : symmetric(4)
P >= I
A'*P + P*A <= 0
