# The products cancel but for rounding, which a huge P could otherwise use.
# expect status: optimal
# expect objective: 1
# source: what is left is t*I >= I.
n = 14
A = randn(n, n)/n - eye(n)
var P : symmetric(n)
var t
minimize t
He(P*(0.1*A)) + He(P*(0.2*A)) - He(P*(0.3*A)) + t*I >= I
