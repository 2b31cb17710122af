# r^2 is rounded down, so as stored the coefficient of a is negative at the ends.
# expect status: optimal
# expect objective: 1
# source: r^2 - x^2 is not negative on the set.
r = 0.7
indeterminate x
var a
maximize a
a <= 1
a*(r^2 - x^2) >= 0 for all x in {-r <= x <= r}
