# expect status: unbounded
# source: K may grow along ones(2).
var K : symmetric(2)
minimize trace([1 -1; -1 1]*K) - logdet(K)
