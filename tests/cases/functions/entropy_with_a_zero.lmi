# expect status: optimal
# expect objective: 0.6931471806
# source: closed form: the other two are 1/2.
var x : vector(3)
maximize sum(entr(x))
sum(x) == 1
x(1) == 0
