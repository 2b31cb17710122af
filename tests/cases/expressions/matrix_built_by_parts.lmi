# An LMI whose entries are assigned one by one.
# source: the adjacency matrix of a path of n nodes has the smallest eigenvalue -2 cos(pi/(n + 1)).
# expect status: optimal
# expect objective: 1.8477591
# tolerance: 1e-3
n = 7
var t
M = zeros(n)
for k in 1:n
  M(k, k) = t
  if k < n
    M(k, k + 1) = 1
    M(k + 1, k) = M(k, k + 1)
  end
end
minimize t
M >= 0
