# One long second-order cone among many inequalities, whose Schur complement is sparse plus one dyad.
# expect status: optimal
# expect report ratio: 1
# source: the nearest point of a box is found by clipping.
n = 5000
c = 2*randn(n, 1)
var x : vector(n)
minimize norm(x - c)
-1 <= x <= 1
report ratio = norm(x - c)/norm(c - max(min(c, 1), -1))
