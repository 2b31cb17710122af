# A cost far below the tolerance still counts.
# expect status: unbounded
# source: y can grow without end.
var x, y
minimize x - 1e-12*y
x >= 1
y >= 0
