# expect status: infeasible
# source: it is -1e-6 at (1, 1).
indeterminate x, y
x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 0.999999 >= 0 for all (x, y)
