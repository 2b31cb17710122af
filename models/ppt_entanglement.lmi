# The PPT test: whether a quantum state of two parts is entangled, and an observable that shows it.
#
#   rho    a density matrix: Hermitian and semidefinite, with trace 1
#   dims   the orders of the two parts, whose product is that of rho
#
# A separable state stays semidefinite when one part is transposed (Peres). So for any Z >= 0 the observable
# W = partial_transpose(Z) has a mean of 0 or more in every separable state, and a negative mean in rho proves
# that rho is entangled. The objective is the least such mean. If it is not negative, rho is separable for
# dims of [2, 2] or [2, 3] (Horodecki); in larger spaces it may still be entangled.
#
#     lmi solve ppt_entanglement --data rho=state.csv --set 'dims=[2 3]'
param rho : matrix(n, n) example 0.25*[1 0 0 1; 0 0 0 0; 0 0 0 0; 1 0 0 1] + eye(4)/8
param dims : vector(2) example [2, 2]

var Z : hermitian(n)
W = partial_transpose(Z, dims, 2)

minimize real(dot(W, rho))
subject to
  Z >= 0
  trace(Z) == 1

report witness = W
report negativity = (nuclear_norm(partial_transpose(rho, dims, 2)) - 1)/2

# The example's answer:
# source: a Bell state of weight p in white noise has the least eigenvalue (1 - 3 p)/4 once transposed; p = 0.5.
# expect status: optimal
# expect objective: -0.125
# expect report negativity: 0.125
