# The monic cubic that is least on [-1, 1].
# expect status: optimal
# expect objective: 0.25
# expect report largest_root: 0.8660254
# source: closed form: Chebyshev's x^3 - 3*x/4, whose extrema at -1, -1/2, 1/2 and 1 are on the grid.
var p : vector(4)
minimize max(abs(polyval(p, linspace(-1, 1, 41))))
p(1) == 1
report largest_root = max(real(roots(p)))
