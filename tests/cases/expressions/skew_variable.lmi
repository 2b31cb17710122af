# The skew part that brings a matrix nearest to zero in the spectral norm.
# source: what is left is the symmetric part [0 1; 1 0], of norm 1.
# expect status: optimal
# expect objective: 1
# expect report k: -2
# tolerance: 1e-3
var K : skew(2)
var t
minimize t
[t*I, [0 3; -1 0] + K
 *,   t*I            ] >= 0
report k = K(1, 2)
