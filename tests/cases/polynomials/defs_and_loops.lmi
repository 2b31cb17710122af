# expect status: optimal
# expect objective: 2
# expect report ends: 2
# source: each power is at most 1, and the square is so at both ends.
indeterminate x
def box = {-1 <= x <= 1}
def positive(p) = p >= 0
var c : vector(2)
minimize sum(c)
for k in 1:2
  above: positive(c(k) - x^k) for all x in box
end
report ends = cols(tight(above){2})
