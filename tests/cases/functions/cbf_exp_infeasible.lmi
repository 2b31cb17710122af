# expect status: infeasible
# input: cbf_exp_infeasible.cbf
# source: 2.7 is less than e.
