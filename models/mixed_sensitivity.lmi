# Mixed sensitivity: a controller from a plant and three weights.
#
# For the plant G under the negative feedback K, let S = inv(I + G K) and T = I - S. Find the K that
# stabilizes the loop and makes the H-infinity norm of [W1 S; W2 K S; W3 T] least. Below 1, the gain of S
# is under that of 1/W1 at every frequency, and likewise for K S and T.
#
#   G            the plant, in either kind of time
#   W1, W2, W3   stable weights on the error, the input and the output; [] leaves one out
#   slack        the share by which K may be worse than the best, which often has infinitely fast poles
#
# It is exact: `infeasible` means that no controller stabilizes the plant with its weights. So for integral
# action give W1 a slow pole, and not one at 0. `achieved` is the controller's true norm.
#
#     lmi solve mixed_sensitivity --set 'G=tf(1, [1 -1])' --set 'W1=tf([0.5 1], [1 0.01])' --set W2=0.1
import "lib/systems.lmi"
param G  : system example zpk(4, [-1, -2], -1)
param W1 : system example tf([0.5, 1], [1, 0.05])
param W2 : system example 0.3
param W3 : system = []
param slack : scalar = 0.05

P = augw(G, W1, W2, W3)
var gamma

minimize gamma within slack
design = hinf_synthesis(P, rows(G), cols(G), gamma)

report K = hinf_controller(P, design)
report bound = gamma
report achieved = hinfnorm(lft(P, K))
report peak_sensitivity = hinfnorm(sensitivity(G, K))

# The example's answer:
# source: python-control's hinfsyn.
# expect status: optimal
# expect objective: 0.928105769
# expect report achieved: > 0.928
# expect report achieved: < 0.97452
# tolerance: 1e-4
