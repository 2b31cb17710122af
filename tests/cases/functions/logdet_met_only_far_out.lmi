# expect status: feasible or inaccurate
# source: K = I + 1e24*ones(2).
var K : symmetric(2)
logdet(K) - trace([1 -1; -1 1]*K) >= 50
