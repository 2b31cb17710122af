# A sampled loop.
# input: iqc_gain
# args: --set 'M=[0.25; 1]*tf(1, [1 -0.5], 0.1)*[1 1]' --set order=2
# source: the loop is 1/(z - 0.5 - 0.25 Delta), which is worst for Delta = 1 at z = 1.
# expect status: optimal
# expect report gain: 4
# tolerance: 1e-4
