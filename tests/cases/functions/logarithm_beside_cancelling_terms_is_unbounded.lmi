# expect status: unbounded
# source: x = y may grow.
var x, y
maximize 1e-6*log(x) + y - x
y <= x + 1
