# Weights of 1e13 would meet the bound, so it is not infeasible.
# expect status: error
# expect line: 8
# expect message: nearly dependent
# source: 1/(s + 1) - 1/(s + 1 + e) is e/(s + 1)^2, to first order.
s = tf("s")
var a, b
hinfnorm(1/(s + 1)^2 - a/(s + 1) - b/(s + 1 + 1e-13)) <= 0.1
