# expect status: optimal
# expect objective: 0.5
# source: closed form: X = 2*I.
var X : symmetric(2)
minimize max(diag(inv(X)))
trace(X) <= 4
