# The weight is 1e6 at rest, where the terms must cancel. Twenty terms are solved only on a reduced system.
# expect status: optimal
# expect objective: 1.5387477
# source: a second-order cone program on 2600 frequencies, in CVXPY.
s = tf("s")
G = (1 - s)/(s^2 + 3*s + 2)/(s/100 + 1)
W = (s/2 + 1)/(s + 1e-6)
var q : vector(20)
Q = sum(q(k)*((2 - s)/(s + 2))^(k - 1) for k in 1:20)
minimize hinfnorm([W*(1 - G*Q); 0.01*Q])
