# expect status: optimal
# expect objective: 9
# source: closed form: (1 + 2)^2, by Cauchy and Schwarz.
var x, y : vector(2)
minimize sum(x.^2./y)
sum(y) <= 1
x == [1; 2]
