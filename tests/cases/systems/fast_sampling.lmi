# Model matching whose poles are all within 2e-4 of z = 1.
# expect status: optimal
# expect objective: 1.4971416
# source: a second-order cone program on 6000 frequencies, in CVXPY.
z = tf("z", 1e-4)
G = 1e-4*(1.0001 - z)/((z - 0.9999)*(z - 0.9998))
W = (0.5*(z - 1) + 1e-4)/(z - 0.99999)
var q : vector(4)
minimize hinfnorm(W*(1 - G*sum(q(k + 1)*(2e-4/(z - 0.9998))^k for k in 0:3)))
