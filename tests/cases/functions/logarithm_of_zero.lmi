# expect status: infeasible
# source: a logarithm needs x > 0.
var x
maximize log(x) + 1
x <= 0
