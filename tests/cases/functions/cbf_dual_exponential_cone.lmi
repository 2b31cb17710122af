# An EXP* cone holds (a, b, c) with a >= -c*exp(b/c - 1). Here b = -4 and c = -2.
# expect status: optimal
# expect objective: 5.43656366
# input: cbf_dual_exponential_cone.cbf
# source: 2*exp(1).
