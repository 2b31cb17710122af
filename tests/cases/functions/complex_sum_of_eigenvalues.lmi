# expect status: optimal
# expect objective: 6
# source: closed form: the bound has the eigenvalues 4, 2 and 1.
var X : hermitian(3)
minimize lambda_sum_largest(X, 2)
X >= [3 1i 0; -1i 3 0; 0 0 1]
