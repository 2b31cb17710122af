# expect status: optimal
# expect objective: 1
# tolerance: 1e-4
# source: x*(x^3 - x) changes sign at 1.
indeterminate x
var r
maximize r by bisection in [0, 4]
x*(x^3 - x) <= 0 for all x in {x^2 <= r}
