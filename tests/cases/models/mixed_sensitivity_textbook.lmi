# A slow plant with a fast weight.
# input: mixed_sensitivity
# args: --set 'G=zpk([], [-0.1 -20 -20], 8000)' --set 'W1=tf([1/1.5 10], [1 1e-3])' --set W2=1
# source: python-control's hinfsyn.
# expect status: optimal
# expect objective: 1.36592523
# expect report achieved: < 1.4343
# tolerance: 1e-4
