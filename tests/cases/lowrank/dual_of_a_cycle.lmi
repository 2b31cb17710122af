# Here the matrix of low rank is the multiplier.
# source: for a cycle of odd length n, the bound is n (1 + cos(pi/n)) / 2.
# args: --method lowrank --tol 1e-6
# expect status: optimal
# expect objective: 600.995895
# expect report corner: 1
n = 601
W = toeplitz([0, 1, zeros(1, n - 3), 1])
var y : vector(n)
minimize sum(y)
bound: diag(y) >= laplacian(W) / 4
report corner = dual(bound)(n, n)
