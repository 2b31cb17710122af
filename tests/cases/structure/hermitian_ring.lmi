# A Hermitian variable of which few entries are used. It is solved on cliques, and completed afterwards.
# expect status: optimal
# expect report ratio: 1
# expect report far: 1
# expect report multiplier: 1
# tolerance: 1e-3
# source: the least eigenvalue of C; its eigenvector has entries of one modulus, as C is circulant.
n = 30
S = sparse(1:n, [2:n, 1], 1, n, n)
C = exp(0.1i)*S + exp(-0.1i)*S'
var W : hermitian(n)
minimize real(trace(C*W))
cone: W >= 0
real(trace(W)) == 1
report ratio = real(trace(C*W))/min(real(eig(full(C))))
report far = n*abs(W(1, 14))
report multiplier = norm(dual(cone))/(2*max(real(eig(full(C)))))
