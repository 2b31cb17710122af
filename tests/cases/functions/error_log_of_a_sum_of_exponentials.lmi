# expect status: error
# expect message: write log_sum_exp
var x : vector(2)
minimize log(sum(exp(x)))
