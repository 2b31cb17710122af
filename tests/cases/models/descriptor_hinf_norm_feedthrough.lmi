# The algebraic state cancels D.
# input: descriptor_hinf_norm
# args: --set 'E=diag([1 0])' --set 'A=diag([-2 -1])' --set 'B=[1; 3]' --set 'C=[1 1]' --set D=-3
# source: the transfer function is 1/(s + 2) + 3 - 3.
# expect status: optimal
# expect objective: 0.5
# tolerance: 1e-4
