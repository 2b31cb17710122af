# A sampled plant with a feedthrough, and the sensitivity alone.
# input: mixed_sensitivity
# args: --set 'G=tf([1 -3], [1 -2], 0.1)' --set W1=1 --set 'W2=[]'
# source: S is 0 at the pole 2 and 1 at the zero 3, so its least peak is (2*3 - 1)/(3 - 2).
# expect status: optimal
# expect objective: 5
# expect report achieved: < 5.2501
# tolerance: 1e-4
