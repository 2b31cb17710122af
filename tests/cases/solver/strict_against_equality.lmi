# A residual of rounding size in the equality must not pass for a margin.
# expect status: infeasible
# source: the equalities make the leading 2 by 2 block singular.
var X : psd(3)
X > 0
X(1, 2) == 1
diag(X) == 1
