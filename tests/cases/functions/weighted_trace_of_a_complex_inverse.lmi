# expect status: optimal
# expect objective: 7.464101615
# source: closed form: the square of the sum of the roots of the eigenvalues 1 and 3.
var X : hermitian(2)
minimize trace([2 1i; -1i 2]*inv(X))
trace(X) == 1
