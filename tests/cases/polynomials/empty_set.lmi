# expect status: unbounded
# source: no x has a negative square.
indeterminate x
var gamma
maximize gamma
x >= gamma for all x in {x^2 <= -1}
