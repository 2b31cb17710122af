# A motor that turns a flexible arm: from a transfer function to a checked controller.
#
# The tip must follow its command up to `bandwidth`, and the loop must stay stable although the command
# reaches the motor up to `delay` late. Each wish becomes a weight, and mixed sensitivity finds a controller.
# The reports then test it by classical methods: with the delay in the loop, and sampled on a computer.
#
#     lmi solve examples/flexible_arm.lmi
#     lmi solve examples/flexible_arm.lmi --sweep 'bandwidth=[1 2 4 8]'
import "lib/systems.lmi"
param bandwidth = 2     # rad/s
param delay = 0.03      # s
param T = 0.005         # s, the sampling period

# From volts to the tip's angle: a lightly sprung hub, and a bending mode at 12 rad/s.
s = tf("s")
G = 8/(s^2 + 2*s + 0.5) * 144/(s^2 + 0.5*s + 144)

W1 = weight(200, bandwidth, 0.5)            # an error under 0.5% at rest, and a peak of S under 2
W2 = 0.02                                   # at most 50 volts for a radian
W3 = 2.1*delay*s/(delay*s + 2)              # above abs(exp(-tau s) - 1) for every tau up to the delay
P = augw(G, W1, W2, W3)

var gamma
minimize gamma within 0.05
design = hinf_synthesis(P, 1, 1, gamma)

report K = hinf_controller(P, design)

# The checks. A level below 1 meets all three wishes.
report level = hinfnorm(lft(P, K))
report peak_sensitivity = hinfnorm(sensitivity(G, K))
report error_at_rest = abs(dcgain(sensitivity(G, K)))
report slowest_with_delay = max(real(pole(feedback(G*pade(delay, 4), K))))
report largest_sampled_pole = max(abs(pole(feedback(c2d(G, T), c2d(K, T)))))

# source: python-control's hinfsyn.
# expect status: optimal
# expect objective: 0.658684357
# expect report level: < 1
# expect report peak_sensitivity: < 2
# expect report error_at_rest: < 0.005
# expect report slowest_with_delay: < 0
# expect report largest_sampled_pole: < 1
# tolerance: 1e-3
