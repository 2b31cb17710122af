# expect status: unbounded
# source: every x <= 0 is feasible.
var x
minimize x
exp(x) <= 1
