# expect status: optimal
# expect objective: 26.631021
# source: closed form: K(1, 1) = 1e12, and the Schur complement is 1.
var K : symmetric(2)
maximize logdet(K) - trace([1 -1; -1 1]*K)
K(1, 1) <= 1e12
