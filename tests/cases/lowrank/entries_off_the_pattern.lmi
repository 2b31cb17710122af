# A matrix of this order is never formed, and its other entries come from the factor.
# source: a path is cut wholly by alternate sides.
# args: --method lowrank --tol 1e-5
# expect status: optimal
# expect objective: 29999
# expect report apart: -1
# expect report together: 1
# tolerance: 1e-3
n = 30000
var X : psd(n)
diag(X) == 1
maximize sum(1 - X(i, i + 1) for i in 1:n-1) / 2
report apart = X(1, 4)
report together = X(7, 5)
