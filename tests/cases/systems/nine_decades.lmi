# Model matching with poles from 1e-5 to 1e4 rad/s.
# expect status: optimal
# expect objective: 0.50158705
# expect report achieved: 0.50158705
# source: a second-order cone program on 6000 frequencies, in CVXPY.
s = tf("s")
G = (1 - s/1e3)/((s/1e-2 + 1)*(s/1e4 + 1))
W = (s/2 + 1)/(s + 1e-5)
var q : vector(6)
E = W*(1 - G*sum(q(k + 1)*((10 - s)/(10 + s))^k for k in 0:5))
minimize hinfnorm(E)
report achieved = hinfnorm(E)
