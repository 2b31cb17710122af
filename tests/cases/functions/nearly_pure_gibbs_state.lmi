# expect status: optimal
# expect objective: -1
# source: closed form: log(trace(expm(-H - I))).
H = diag([0 30 60])
var X : symmetric(3)
maximize quantum_entr(X) - trace((H+I)*X)
trace(X) == 1
