# The infimum is approached only as y grows without end.
# expect status: optimal
# expect objective: 1
# source: x > 1 + 1/y.
var x, y
minimize x within 0.05
[x - 1, 1; 1, y] > 0
