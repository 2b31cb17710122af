# A matrix of variables between two systems with several channels, which share the poles of T1.
# expect status: optimal
# expect objective: 1
# expect report X/0/1: -2
# expect report X/1/0: 0.5
# tolerance: 1e-4
# source: T1 is made from that X.
s = tf("s")
T2 = [1/(s + 1), 2; 0, (s - 1)/(s + 2); 1, 1/(s^2 + s + 3)]
T3 = [1, 1/(s + 4); 3/(s + 0.5), 0]
T1 = T2*[1, -2; 0.5, 3]*T3
var X : matrix(2, 2)
minimize 1 + hinfnorm(lft([T1, T2; T3, zeros(2)], -X))
report X
