# expect status: optimal
# expect objective: 2.5
# source: closed form: y = 4.
var x : vector(2)
var y
minimize norm(x)^2/sqrt(y)
y <= 4
x == [1; 2]
