# Many cubic terms against a few fourth powers, so that even an `is sos` is scaled. The moments are still those of x.
# expect status: optimal
# expect objective: -4086.0755
# expect report mean: 6.075
# tolerance: 1e-3
# args: --method admm
# source: closed form: the minimum is at x = t*ones(9, 1), where 9*t^4 - 72.9*t^3 is least at t = 6.075.
indeterminate x : vector(9)
var gamma
maximize gamma
bound: sum(x.^4) - 0.1*sum(x)^3 - gamma is sos
report mean = dual(bound)(2, 1)
