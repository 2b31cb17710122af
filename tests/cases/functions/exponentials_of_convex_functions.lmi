# expect status: optimal
# expect objective: 3.718281828
# source: closed form: x = 0.
var x
minimize exp(x^2 + 1) + exp(abs(x))
