# The largest eigenvalue of a Hermitian matrix, and its eigenvector from the multiplier.
# source: [2, i; -i, 2] has eigenvalues 1 and 3; the projector for 3 is [1, i; -i, 1]/2.
# expect status: optimal
# expect objective: 3
# expect report z12: 0.5
# tolerance: 1e-3
var t
minimize t
top: [2, 1i; *, 2] <= t*I
report z12 = imag(dual(top)(1, 2))
