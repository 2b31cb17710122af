# A descriptor system whose E is singular only up to rounding.
# expect status: optimal
# expect objective: 0.5
# source: closed form: U and V leave the transfer function 1/(2*s^2 + 5*s + 2), whose peak is at frequency 0.
U = [-0.2 -1 -0.2; 0.9 -0.1 -0.4; 0.4 -0.3 0.9]
V = [-0.3 -0.2 -0.9; 0.7 -0.7 -0.1; -0.6 -0.7 0.4]
E = U*diag([1 2 0])*V
A = U*[-2 0 1; 1 -3 0; 1 1 -1]*V
B = U(:, 1)
C = V(2, :)
var P : matrix(3, 3)
var gamma
minimize gamma
E'*P == P'*E
E'*P >= 0
[He(A'*P), P'*B, C'; *, -gamma, 0; *, *, -gamma] < 0
