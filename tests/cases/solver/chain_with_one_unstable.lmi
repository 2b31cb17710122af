# A chain of 2000 subsystems, of which one is unstable by itself.
# expect status: infeasible
# args: --method hsde
# source: with a block-diagonal P, each diagonal block of the LMI is that subsystem's own Lyapunov inequality,
#   and the block of subsystem 700 has a positive trace.
param N = 2000
param bad = 700
chain = toeplitz([0, 1, zeros(1, N - 2)])
A = blkdiag([-0.5 + 3*(k == bad), 1; -1 - k/N, -1.5] for k in 1:N) + kron(chain, [0 0; 0.3 0.1])
var Pk{N} : symmetric(2)
P = blkdiag(Pk{k} for k in 1:N)
for k in 1:N
  Pk{k} > 0
end
A'*P + P*A < 0
