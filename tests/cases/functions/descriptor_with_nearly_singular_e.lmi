# E is regular by far more than rounding, so its fast pole counts.
# expect status: infeasible
# source: closed form: -1e-11 times the derivative of x3 is x1 + x2 - x3, which gives a pole near 1e11.
U = [-0.8 -0.2 -0.6; 0.4 -0.9 -0.2; -0.5 -0.4 0.7]
V = [-0.6 -0.3 0.7; 0.4 -0.9 -0.1; 0.7 0.2 0.7]
E = U*diag([1 2 -1e-11])*V
A = U*[-2 0 1; 1 -3 0; 1 1 -1]*V
B = U(:, 1)
C = V(2, :)
var P : matrix(3, 3)
var gamma
minimize gamma
E'*P == P'*E
E'*P >= 0
[He(A'*P), P'*B, C'; *, -gamma, 0; *, *, -gamma] < 0
