# source: with the signs of u taken into X, this is a circulant problem. The share 1/4 of the trace lies along the
# constant vector, which costs nothing, and the rest along the eigenvectors of the least nonzero eigenvalue.
# args: --tol 1e-5
# expect status: optimal
# expect objective: 0.75
# expect report form: 1e6
# tolerance: 1e-4
n = 1000
W = toeplitz([0, 1, zeros(1, 29), 1, zeros(1, n - 63), 1, zeros(1, 29), 1])
angles = 2*pi*(1:n-1)/n
least = n * min(4 - 2*cos(angles) - 2*cos(31*angles))
signs = sign(sin((1:n)'.^2) + 1e-9)
u = 2*signs
var X : psd(n)
diag(X) == 1
u'*X*u <= n^2
minimize dot(diag(signs)*laplacian(W)*diag(signs), X) / least
report form = norm(u'*gram_factor(X))^2
