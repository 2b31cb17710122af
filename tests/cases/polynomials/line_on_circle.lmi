# expect status: optimal
# expect objective: -1.41421356
# expect report price: 1
# source: the inequality of Cauchy and Schwarz.
indeterminate x, y
var gamma
maximize gamma
b: x + y >= gamma for all (x, y) in {x^2 + y^2 == 1}
report price = dual(b)
