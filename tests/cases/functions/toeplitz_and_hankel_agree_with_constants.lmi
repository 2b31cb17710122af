# A matrix of variables has, at the point, the entries that the same function gives for constants.
# expect status: feasible
# expect report gap: < 1e-9
# source: the entries are written out.
var c : complex(3, 1)
var r : matrix(1, 2)
c == [1; 2i; 3]
r == [7 8]
T = [toeplitz(c, r), hankel(c, r), hankel(c), toeplitz([4 5 6], r), toeplitz(c, 9)]
report gap = norm(T - [1 8 1 2i 1 2i 3 4 8 1; 2i 1 2i 3 2i 3 0 5 4 2i; 3 2i 3 8 3 0 0 6 5 3])
