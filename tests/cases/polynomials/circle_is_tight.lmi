# expect status: feasible
# source: the two sides are equal on the circle, whose points no double holds.
indeterminate x, y
x^2 + y^2 <= 1 for all (x, y) in {x^2 + y^2 == 1}
