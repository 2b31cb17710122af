# expect status: feasible
# source: by hand: the product is x^2 - 4.
indeterminate x
var p, q : polynomial(x, 1)
p == x - 2
q == x + 2
report r = p*q
report at_three = subs(r, x, 3)
# expect report at_three: 5
