# The worst gain of an uncertain system, by integral quadratic constraints.
#
# The first `channels` outputs v of the stable system M come back to its first inputs as w(k) = Delta_k v(k),
# where each Delta_k is stable, with a gain of at most 1. Bound the gain from the other inputs d to the other
# outputs z, for all such Delta.
#
#   M          the system from [w; d] to [v; z], in either kind of time
#   order      that of the multipliers. With 0 the Delta_k may be nonlinear or vary in time; with more they
#              must be linear and time-invariant, and the bound is less conservative
#   rate       the multipliers' poles are at -rate; choose it among the frequencies that matter
#
# A time-invariant Delta commutes with a filter psi. So if psi'*X*psi is positive at every frequency, the
# weighted energy of w is at most that of v, and the theorem of Megretski and Rantzer gives the inequality
# below. It is only sufficient: `infeasible` does not show that the loop can be unstable. The objective is the
# square of the gain.
#
#     lmi solve iqc_gain --data M=loop.mat --set channels=2 --set order=2
import "lib/systems.lmi"
param M : system example [0.5; 1]*tf(1, [1, 1])*[1, 1]
param channels : scalar = 1
param order : scalar = 1
param rate : scalar = 1

psi = vertcat(allpass(rate, period_of(M))^k for k in 0:order)
Psi = blkdiag(psi for k in 1:channels)
nz = rows(M) - channels
nd = cols(M) - channels

# From [w; d] to [Psi v; z; Psi w].
filtered = blkdiag(Psi, eye(nz), Psi)*[M; eye(channels, cols(M))]

var X{channels} : symmetric(order + 1)
var squared
weights = blkdiag(X{k} for k in 1:channels)

minimize squared
subject to
  stable: is_stable(M) == 1
  for k in 1:channels
    positive: kyp(psi, blkdiag(-X{k}, 0))
  end
  performance: kyp(filtered, blkdiag(weights, eye(nz), -weights, zeros(channels), -squared*eye(nd)))

report gain = sqrt(squared)
report nominal = hinfnorm(M(channels + 1:end, channels + 1:end))

# The example's answer:
# source: the loop is 1/(s + 1 - 0.5 Delta), which is worst for Delta = 1, at frequency 0.
# expect status: optimal
# expect report gain: 2
# expect report nominal: 1
# tolerance: 1e-4
