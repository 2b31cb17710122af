# expect status: optimal
# expect objective: -0.25
# expect report at: 0.5
# source: closed form.
indeterminate x
var gamma
maximize gamma
bound: x^2 - x >= gamma for all x in {-1e7 <= x <= 1e7}
report at = tight(bound)
