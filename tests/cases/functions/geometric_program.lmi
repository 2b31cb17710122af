# expect status: optimal
# expect objective: -1.384321751
# source: closed form: exp(u) = exp(v) = 2.
var u, v
minimize log_sum_exp([-u - v; u + v - 9])
log_sum_exp([u; v]) <= log(4)
