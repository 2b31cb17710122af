# expect status: optimal
# expect objective: -0.58235593
# expect report at: 0.69882712
# source: closed form: the derivative is zero at 6^(-1/5).
indeterminate x
var gamma
maximize gamma
bound: x^6 - x >= gamma for all x in {0 <= x <= 1000}
report at = tight(bound)
