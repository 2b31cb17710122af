# expect status: feasible or inaccurate
# source: x = y = 1e18.
var x, y
log(x) >= 40.1 + y - x
y >= x
