# expect status: infeasible
# source: it is zero at 1.
indeterminate x
(x - 1)^2 > 0 for all x
