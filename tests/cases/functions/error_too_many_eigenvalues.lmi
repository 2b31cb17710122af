# expect status: error
# expect message: from 1 to 2, not 3
var X : symmetric(2)
minimize lambda_sum_largest(X, 3)
