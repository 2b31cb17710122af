# The middle one of three subsystems, traced out and transposed.
# expect status: feasible
# expect report gap: < 1e-8
# source: the definitions, on a Kronecker product.
A = [1 2i; 3 4]
B = [1 2 3; 4 5 6i; 7 8 9]
C = [0 1; 1i 2]
var X : complex(12, 12)
var Y : complex(4, 4)
partial_transpose(X, [2 3 2], 2) == kron(A, kron(B, C))
Y == partial_trace(X, [2 3 2], 2)
report gap = norm(X - kron(A, kron(B.', C))) + norm(Y - 15*kron(A, C))
