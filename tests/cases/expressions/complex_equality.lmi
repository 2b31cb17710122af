# A complex equality is two real ones.
# source: (1 + i)x + (1 - i)y = 3 + i gives x = 2 and y = 1.
# expect status: feasible
# expect report x: 2
# expect report y: 1
# tolerance: 1e-3
var x, y
(1 + 1i)*x + (1 - 1i)*y == 3 + 1i
report x
report y
