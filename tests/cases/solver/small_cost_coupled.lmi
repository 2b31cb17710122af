# A slightly negative multiplier must not pay for the small cost.
# expect status: unbounded
# source: y can grow without end.
var x, y
minimize x - 1e-6*y
x >= 1
y >= x
