# expect status: optimal
# expect objective: 0.326651665
# source: closed form: log(trace(expm(-H))).
H = diag([0 1 4 9])
U = orth(randn(4) + 1i*randn(4))
var X : hermitian(4)
maximize quantum_entr(X) - real(trace(U*H*U'*X))
trace(X) == 1
