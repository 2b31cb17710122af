# The H-infinity norm of a descriptor system.
#
#     E x' = A x + B w
#        z = C x + D w
#
# E may be singular, so some of the equations may be algebraic. The norm is below gamma, and the system is
# regular, stable and free of impulses, just when the inequalities below have a solution (Masubuchi, Kamitane,
# Ohara and Suda). The storage function is x' E' P x. W accounts for the states that follow w at once; without
# it the test would only be sufficient. `infeasible` means that the system lacks one of those three properties.
#
#     lmi solve descriptor_hinf_norm --data plant.mat
param E : matrix(n, n) example diag([1, 2, 0])
param A : matrix(n, n) example [-2 0 1; 1 -3 0; 1 1 -1]
param B : matrix(n, m) example [1; 0; 0]
param C : matrix(p, n) example [0 1 0]
param D : matrix(p, m) = zeros(p, m)

var P : matrix(n, n)
var W : matrix(n, m)
var gamma

minimize gamma
subject to
  symmetric: E'*P == P'*E
  positive:  E'*P >= 0
  algebraic: E'*W == 0
  gain: [ He(A'*P),  P'*B + A'*W,           C'
          *,         He(B'*W) - gamma*I,    D'
          *,         *,                     -gamma*I ] < 0

# The example's answer:
# source: without the algebraic state the transfer function is 1/(2 s^2 + 5 s + 2), whose peak is at frequency 0.
# expect status: optimal
# expect objective: 0.5
