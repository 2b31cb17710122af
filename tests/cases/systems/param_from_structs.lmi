# Two systems in one file, of which only one has a period. The third keeps its default.
# expect status: feasible
# expect report plant: 3
# expect report controller: 3
# expect report weight: 2
# args: --data param_from_structs.json
# source: by hand.
param G, K : system
param W : system = 2
report plant = dcgain(G)
report controller = dcgain(K)
report weight = dcgain(W)
