# expect status: infeasible or inaccurate
# source: exp(x) > 0.
var x
exp(x) <= 0
