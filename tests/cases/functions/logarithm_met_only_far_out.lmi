# There the slope of the logarithm is below the rounding of x - y.
# expect status: feasible
# source: x = y = 1e18.
var x, y
log(x) >= 40 + y - x
y >= x
