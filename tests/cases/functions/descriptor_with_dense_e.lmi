# A descriptor system whose E is dense and singular, in the dual form, with the equality last.
# expect status: optimal
# expect objective: 0.5
# source: closed form: U and V leave the transfer function 1/(2*s^2 + 5*s + 2), whose peak is at frequency 0.
U = [1 2 0; -1 1 1; 2 0 1]
V = [2 1 1; 0 1 -1; 1 1 3]
E = U*diag([1 2 0])*V
A = U*[-2 0 1; 1 -3 0; 1 1 -1]*V
B = U*[1; 0; 0]
C = [0 1 0]*V
var Q : matrix(3, 3)
var gamma
minimize gamma
E*Q >= 0
[He(A*Q), B, (C*Q)'; *, -gamma, 0; *, *, -gamma] < 0
E*Q == (E*Q)'
