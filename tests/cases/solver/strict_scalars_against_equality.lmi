# The margin that a solver claims must be the point's own.
# expect status: infeasible
# source: by inspection.
var x, y
x > y
x == y
