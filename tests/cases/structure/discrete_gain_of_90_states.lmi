# Written out, this LMI has 17 million coefficients. Its states are in units from 1e-3 to 1e3.
# expect status: optimal
# expect report ratio: 1
# source: the gain by bisection on a Hamiltonian matrix.
n = 90
T = diag(logspace(-3, 3, n))
F = randn(n, n)
F = 0.95*F/max(abs(eig(F)))
G = randn(n, 2)
H = randn(2, n)
M = [T*F*inv(T), T*G; eye(n), zeros(n, 2)]
C = [H*inv(T), zeros(2, 2)]
var P : symmetric(n)
var s
minimize s
P > 0
M'*blkdiag(P, -P)*M + C'*C - blkdiag(zeros(n), s*eye(2)) < 0
report ratio = sqrt(s)/hinfnorm(F, G, H, zeros(2), 1)
