# The multipliers of an LMI and of the equality that makes it symmetric.
# expect status: optimal
# expect objective: -9
# expect report above: 3
# expect report below: 3
# expect report m: -1
# source: closed form: t = x^2 and x = y = -3. Stationarity in x and y gives Z(1, 2) + m = 2 and Z(1, 2) - m = 4.
# tolerance: 1e-4
var x, y, t
minimize t + 2*x + 4*y
cone: [t, x; y, 1] >= 0
same: x == y
report above = dual(cone)(1, 2)
report below = dual(cone)(2, 1)
report m = dual(same)
