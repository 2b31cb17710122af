# expect status: optimal
# expect objective: 1
# expect report count: 64
# source: each of the 64 sign vectors is a zero.
indeterminate x : vector(6)
var gamma
maximize gamma
b: sum((x.^2 - 1).^2) + 1 >= gamma for all x
report count = cols(tight(b))
