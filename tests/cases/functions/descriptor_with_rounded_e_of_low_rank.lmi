# E has rank 2 only up to rounding, so some equalities follow from the others only up to rounding too.
# expect status: optimal
# expect objective: 0.5
# source: closed form: U and V leave the transfer function 1/(2*s^2 + 5*s + 2), whose peak is at frequency 0.
U = [0 0.1 0.3 0.4 0.8 0.3; -0.4 -0.5 -0.3 0.6 -0.2 0.3; 0.8 -0.3 -0.4 0.2 0.2 -0.2; -0.1 -0.8 0.3 -0.4 0.2 -0.1; -0.3 0.1 -0.7 -0.4 0.5 0.1; 0.3 -0.1 0 -0.3 -0.1 0.9]
V = [-0.2 -0.2 -0.4 0.7 0.4 0.4; 0.4 0 -0.1 0.5 -0.8 0.1; 0.6 -0.2 -0.2 0.2 0.4 -0.7; -0.4 -0.7 -0.3 -0.2 -0.3 -0.3; -0.1 0.6 -0.7 -0.2 -0.1 -0.2; 0.5 -0.3 -0.3 -0.5 0.1 0.6]
E = U*diag([1 2 0 0 0 0])*V
A = U*blkdiag([-2 0 1; 1 -3 0; 1 1 -1], -eye(3))*V
B = U(:, 1)
C = V(2, :)
var P : matrix(6, 6)
var gamma
minimize gamma
E'*P == P'*E
E'*P >= 0
[He(A'*P), P'*B, C'; *, -gamma, 0; *, *, -gamma] < 0
