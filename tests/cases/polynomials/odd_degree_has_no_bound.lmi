# expect status: infeasible
# source: x^3 falls without limit, which only a point at infinity shows.
indeterminate x
var gamma
maximize gamma
x^3 >= gamma for all x
