# A differentiator.
# input: descriptor_hinf_norm
# args: --set 'E=[0 1; 0 0]' --set 'A=eye(2)' --set 'B=[0; 1]' --set 'C=[1 0]'
# source: the transfer function is -s.
# expect status: infeasible
