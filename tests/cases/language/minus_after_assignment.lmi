# A constraint may begin with a minus, also on the line after an assignment.
# expect status: optimal
# expect objective: -5
# source: both are at their lower bounds.
var u, v
umax = 2
-umax <= u <= umax
vmax = 3
- vmax <= v
minimize u + v
