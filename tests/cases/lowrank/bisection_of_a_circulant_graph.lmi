# sum(sum(X)) has half a million entries, and none is listed.
# source: by symmetry, the optimum on a circulant graph is n/4 times the least nonzero eigenvalue of its Laplacian.
# args: --tol 1e-5
# expect status: optimal
# expect objective: 1
n = 1000
W = toeplitz([0, 1, zeros(1, 29), 1, zeros(1, n - 63), 1, zeros(1, 29), 1])
angles = 2*pi*(1:n-1)/n
least = n/4 * min(4 - 2*cos(angles) - 2*cos(31*angles))
var X : psd(n)
diag(X) == 1
sum(sum(X)) == 0
minimize dot(laplacian(W), X) / 4 / least
