# The zero in the corner forces P*B == C', which presolve must see beside the unexpanded products.
# expect status: feasible
# expect report mismatch: 0
# source: P = I meets it, since A + A' is negative definite.
n = 24
S = randn(n, n)
A = S - S' - eye(n)
B = randn(n, 1)
var P : symmetric(n)
P > 0
[He(P*A), P*B - B; *, 0] <= 0
report mismatch = norm(P*B - B)
