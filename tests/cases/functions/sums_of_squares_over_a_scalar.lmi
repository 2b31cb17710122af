# expect status: optimal
# expect objective: 5.830951895
# source: closed form: 8.5/y + y.
var x : vector(2)
var y
minimize sum(x.^2)/y + y + (x'*x + 2*x(1)^2)/(2*y)
x == [1; 2]
