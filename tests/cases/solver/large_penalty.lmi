# The cost of x is tiny beside that of y, but it makes the whole value.
# expect status: optimal
# expect objective: 1
# source: x = 1 and y = 0.
var x, y
minimize x + 1e6*y
x >= 1
y >= 0
x + y <= 5
