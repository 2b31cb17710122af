# A complex descriptor system, for which E'*P is Hermitian only through the equality.
# expect status: optimal
# expect objective: 0.5
# source: closed form: U and V leave the transfer function 1/(2*s^2 + 5*s + 2), whose peak is at frequency 0.
U = [1 2i 0; -1 1 1; 2 0 1i]
V = [2 1 1i; 0 1 -1; 1 1 3]
E = U*diag([1 2 0])*V
A = U*[-2 0 1; 1 -3 0; 1 1 -1]*V
B = U*[1; 0; 0]
C = [0 1 0]*V
var P : complex(3, 3)
var gamma
minimize gamma
E'*P - P'*E == 0
E'*P >= 0
[He(A'*P), P'*B, C'; *, -gamma, 0; *, *, -gamma] < 0
