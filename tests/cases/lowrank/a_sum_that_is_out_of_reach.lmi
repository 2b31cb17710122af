# The low-rank method finds no point, and claims none.
# source: with a unit diagonal, the sum of all entries is at most n^2.
# args: --method lowrank --max-iter 300
# expect status: infeasible or inaccurate or iteration_limit
n = 6000
var X : psd(n)
diag(X) == 1
sum(sum(X)) >= 1.001 * n^2
minimize sum(X(i, i + 1) for i in 1:n-1)
