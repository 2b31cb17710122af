# expect status: optimal
# expect objective: 0.4
# source: closed form: the eigenvalues are 0.9 and 0.1.
var X : symmetric(2)
maximize X(1,2)
trace(X) == 1
quantum_entr(X) >= 0.3250829733914482
