# expect status: optimal
# expect objective: 5
# source: closed form: the trace of the weight.
var X : matrix(2,2)
minimize trace([1 0; 0 4]*(X - I)'*(X - I))
X == 2*I
