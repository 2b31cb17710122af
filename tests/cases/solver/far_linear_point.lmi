# The only point is far away.
# expect status: feasible
# source: y = 1e6 and x = 1 - y.
var x, y
x + y == 1
x + 1.000001*y == 2
