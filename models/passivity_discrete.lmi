# Is x(k+1) = A x(k) + B u(k), y(k) = C x(k) + D u(k) passive?
#
# It is if it has a stored energy V(x) = x'Px / (2 t) that grows by at most u'y in each step. By the
# positive real lemma the test is exact for a controllable and observable system: `infeasible` then
# means that its transfer function is not positive real. For other systems it is only sufficient. The
# last inequality is not strict, so that lossless systems pass, up to the rounding of their data. The model
# passivity_index_discrete says by how much a stable system passes or fails, and is the surer test for
# one that is sampled fast.
#
#   A, B, C   the system, with as many outputs as inputs
#   D         its feedthrough; in discrete time a passive system needs one
#
#     lmi solve passivity_discrete --set A=0.5 --set B=1 --set C=1 --set D=1
param A : matrix(n, n) example [0.5 0; 0 -0.2]
param B : matrix(n, m) example [1; 1]
param C : matrix(m, n) example [1 0.4]
param D : matrix(m, m) example 1.5

var P : symmetric(n)
var t    # textbooks fix t = 1; leaving it free lets the solver choose the size of P

balance = [ A'*P*A - P,  A'*P*B - t*C'
            *,           B'*P*B - t*(D + D') ]

positive:    P > 0
scale:       t > 0
dissipative: balance <= 0

# The stored energy is x' * storage * x. The energy lost in a step is [x; u]' * loss * [x; u].
report storage = P / (2*t)
report loss = -balance / (2*t)
report largest_loss = lambda_max(loss)

# The example's answer:
# source: the real part of 1.5 + 1/(z - 0.5) + 0.4/(z + 0.2) on the unit circle is least at z = -1: 1/3.
# expect status: feasible
# expect report largest_loss: > 0
