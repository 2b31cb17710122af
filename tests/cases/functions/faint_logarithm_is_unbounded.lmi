# expect status: unbounded
# source: x = y may grow.
var x, y
maximize 2^-30*log(x) + y - x
y <= x + 1
