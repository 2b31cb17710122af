# expect status: optimal
# expect objective: 4.645751311
# source: closed form: the support function of an ellipse.
var x : vector(2)
var X : symmetric(2)
maximize sum(x)
X <= [2 1; 1 3]
(x - 1)'/X*(x - 1) <= 1
