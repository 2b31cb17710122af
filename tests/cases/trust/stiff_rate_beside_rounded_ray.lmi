# A stiff system whose slowest pole a few roundings of A could move past the rate. Only the rate is rounded.
# expect status: feasible
# source: the leading block has trace -1000000001 and determinant 1000000000, so the poles are -1, -2 and -1e9.
A = [-14999999986 34999999965 0; -5999999994 13999999985 0; 0 0 -2]
var P : symmetric(3)
P >= I
He(P*A) + 2*0.99*P < 0
