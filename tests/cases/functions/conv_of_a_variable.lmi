# Pole placement: a*x + b*y must be (s + 1)^3, for a = s^2 - 1 and b = s + 2.
# expect status: feasible
# expect report x2: 1.666666667
# expect report y1: 1.333333333
# source: closed form: comparing coefficients gives x = s + 5/3 and y = 4/3*(s + 1).
var x, y : matrix(1, 2)
conv([1 0 -1], x) + [0, conv(y, [1 2])] == poly([-1 -1 -1])
report x2 = x(2)
report y1 = y(1)
report product = conv(x, y)
