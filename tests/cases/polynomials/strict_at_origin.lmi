# expect status: infeasible
# source: every quadratic form is zero at the origin.
indeterminate x : vector(2)
var P : symmetric(2)
x'*P*x > 0 for all x
