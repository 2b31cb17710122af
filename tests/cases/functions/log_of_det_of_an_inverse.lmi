# expect status: optimal
# expect objective: -1.386294361
# source: closed form: X = 2*I.
var X : symmetric(2)
minimize log(det(inv(X)))
trace(X) <= 4
