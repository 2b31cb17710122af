# To 16 digits, x = 5e-8 meets both.
# expect status: infeasible or inaccurate
# source: exp(x) > 1 + x unless x = 0.
var x
exp(x) <= 1 + x
x >= 2^-25
