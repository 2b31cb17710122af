# Large idle bounds must not make the other constants look like zero.
# expect status: optimal
# expect objective: 2
# source: x y >= 1, so x + y >= 2.
var x, y
minimize x + y
[x 1; 1 y] >= 0
x <= 1e12
y <= 1e12
