# expect status: optimal
# expect objective: 1
# expect report offset: 3
# source: the square is zero at 1000.0003.
indeterminate x
var gamma
maximize gamma
b: 1e3*(x - 1000.0003)^2 + 1 >= gamma for all x in {1000 <= x <= 1000.001}
report offset = 1e4*(tight(b) - 1000)
