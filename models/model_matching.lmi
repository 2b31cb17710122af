# Model matching: the stable Q that brings T2 Q T3 nearest to T1 in the H-infinity norm.
#
# By Youla's parametrization every closed loop of a plant has the form T1 - T2 Q T3. For a stable plant G,
# T1 = W and T2 = W G make it the weighted sensitivity, and the controller is feedback(Q, -G).
#
#   T1, T2, T3   stable systems, in either kind of time; T3 is I unless it is given
#   order, rate  Q has `order` poles at -rate, or at exp(-rate Ts), in each entry
#
# The answer is the best Q of that form. As `order` grows, it nears the best of all.
#
#     lmi solve model_matching --set 'T1=tf(1, [1 0.5])' --set 'T2=tf([-1 2], [1 3 2])' --set order=8
import "lib/systems.lmi"
param T1 : system example tf(1, [1, 2])
param T2 : system example tf([-1, 1], [1, 1])
param T3 : system = eye(cols(T1))
param order : scalar = 4
param rate : scalar = 2

filter = free_filter(cols(T2), rows(T3), order, rate, period_of(blkdiag(T1, T2, T3)))
minimize hinfnorm(T1 - T2*filter*T3)

report Q = minreal(filter)
report achieved = hinfnorm(T1 - T2*Q*T3)

# The example's answer:
# source: T2 has a zero at 1, where the error is T1(1) = 1/3; and Q = (s + 1)/(3 s + 6) makes it 1/3 everywhere.
# expect status: optimal
# expect objective: 0.333333333
# expect report achieved: 0.333333333
