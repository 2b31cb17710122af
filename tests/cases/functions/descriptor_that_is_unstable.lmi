# No P shows that a descriptor system with a pole at 1 is admissible.
# expect status: infeasible
# source: closed form: x2 = 2*x1, so the derivative of x1 is x1.
E = [1 0; 0 0]
A = [-1 1; 2 -1]
var P : matrix(2, 2)
E'*P == P'*E
E'*P >= 0
He(A'*P) < 0
