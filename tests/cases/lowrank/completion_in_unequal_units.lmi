# The completed matrix is semidefinite in each row's own units.
# source: each entry beside the diagonal can reach the root of the product of its diagonal entries.
# args: --method ipm
# expect status: optimal
# expect objective: 39
# expect report least: > -1e-6
n = 40
d = 10.^(6*cos((1:n)'.^2))
var X : psd(n)
diag(X) == d
maximize sum(X(i, i + 1) / sqrt(d(i)*d(i + 1)) for i in 1:n-1)
report least = min(eig(X ./ sqrt(d*d')))
