# A labelled repeat of psd holds the whole multiplier.
# source: the optimum is ones(2) in the corner, and Z = I - (E12 + E21).
# expect status: optimal
# expect objective: 2
# expect report corner: -1
# tolerance: 1e-3
var X : psd(3)
minimize trace(X)
again: X >= 0
X(1, 2) == 1
report corner = dual(again)(1, 2)
