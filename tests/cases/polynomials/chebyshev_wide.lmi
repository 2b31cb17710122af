# expect status: optimal
# expect objective: 1953125000000
# expect report count: 6
# source: the error is 500^5 T5/16, with six extrema.
indeterminate x
var p : polynomial(x, 4)
var t
minimize t
b: -t <= p - x^5 <= t for all x in {0 <= x <= 1000}
report count = cols(tight(b))
