# No controller can move the pole of a weight.
# input: mixed_sensitivity
# args: --set 'G=tf(1, [1 1])' --set 'W1=tf(1, [1 -0.1])' --set W2=1
# source: the measurement does not see that mode.
# expect status: infeasible
