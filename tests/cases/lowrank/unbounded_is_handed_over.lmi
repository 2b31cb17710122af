# source: X(2, 2) = t^2 allows X(1, 2) = t.
# args: --method lowrank
# expect status: unbounded
n = 20
var X : psd(n)
X(1, 1) == 1
maximize sum(X(i, i + 1) for i in 1:n-1)
