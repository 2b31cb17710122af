# Static multipliers, which also cover a nonlinear Delta.
# input: iqc_gain
# args: --set 'M=[0.25; 1]*tf(2, [1 1])*[1 1]' --set order=0
# source: the loop is 2/(s + 1 - 0.5 Delta), and Delta = 1 reaches the small-gain bound.
# expect status: optimal
# expect report gain: 4
# tolerance: 1e-4
