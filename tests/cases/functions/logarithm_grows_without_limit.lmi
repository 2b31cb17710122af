# expect status: unbounded
# source: log(x) has no upper bound.
var x,y
maximize log(x) + y
y <= 1
