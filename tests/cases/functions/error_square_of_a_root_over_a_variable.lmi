# expect status: error
# expect message: not known to be convex
var x,y
minimize sum_squares(sqrt(x))/y
