# An unstable plant and three weights.
# input: mixed_sensitivity
# args: --set 'G=tf(1, [1 -1])' --set 'W1=tf([0.5 1], [1 0.01])' --set W2=0.1 --set 'W3=tf([1 2], [0.1 4])'
# source: python-control's hinfsyn.
# expect status: optimal
# expect objective: 1.02849406
# expect report achieved: < 1.08
# tolerance: 1e-4
