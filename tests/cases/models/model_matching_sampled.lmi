# A delay cannot be undone.
# input: model_matching
# args: --set 'T1=tf([2 0], [1 0], 1)' --set 'T2=tf(1, [1 0], 1)'
# source: the error is 2 at z = inf, and Q = 0 keeps it so.
# expect status: optimal
# expect objective: 2
