# Small at every frequency, but unstable.
# input: iqc_gain
# args: --set 'M=[0.1; 1]*tf(1, [1 -1])*[1 1]'
# source: the nominal pole is at 1.
# expect status: infeasible
