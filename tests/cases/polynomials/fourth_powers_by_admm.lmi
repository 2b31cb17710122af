# Equations such as Q(i, j) == 0 hold in their own terms only when the entry is exactly 0, which no iterate of ADMM gives.
# expect status: optimal
# expect objective: -36
# tolerance: 1e-3
# args: --method admm
# source: closed form: x^4 - 4*x is least at x = 1, and the last square is zero there.
indeterminate x : vector(12)
var gamma
maximize gamma
sum(x.^4 - 4*x) + sum(x - 1)^2 - gamma is sos
