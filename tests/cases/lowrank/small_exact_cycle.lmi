# Whole numbers ask for the judge's exact standard, which the method's doubles meet only after restoring.
# source: for a cycle of odd length n, the bound is n (1 + cos(pi/n)) / 2.
# args: --method lowrank --tol 1e-6
# expect status: optimal
# expect objective: 8.72861679
n = 9
var X : psd(n)
diag(X) == 1
maximize sum(1 - X(i, mod(i, n) + 1) for i in 1:n) / 2
