# The realization has states that no input reaches. What rounding leaves of them must not trouble the solve.
# expect status: optimal
# expect objective: 3.226644832
# source: least squares on 100000 frequencies, in NumPy.
s = tf("s")
T1 = ss([-2 -1; 0 -1], [-1 0 1; -2 -2 -2], [1 -1; 1 0], 0)
T2 = ss([-5 -1 -2; 0 -1 -2; 2 0 -5], [2 2; 0 0; 1 0], [2 0 -1; -1 -1 2], 0)
T3 = ss([-3 1 2; 2 -2 1; -2 2 -4], [0 -1 0; 0 0 1; -2 1 1], [1 -2 2; 2 1 -2], 0)
var X{3} : matrix(2, 2)
Q = sum(X{k + 1}*((1 - s)/(1 + s))^k for k in 0:2)
minimize h2norm(T1 - T2*Q*T3)
