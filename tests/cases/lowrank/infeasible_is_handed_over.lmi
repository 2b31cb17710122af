# source: an entry of a semidefinite matrix with a unit diagonal is at most 1.
# args: --method lowrank
# expect status: infeasible
n = 40
var X : psd(n)
diag(X) == 1
X(1, 2) >= 1.01
minimize sum(X(i, i + 1) for i in 1:n-1)
