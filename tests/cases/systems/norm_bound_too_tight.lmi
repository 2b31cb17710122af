# No constant comes nearer than 0.5 to a lag.
# expect status: infeasible
# source: its Nyquist curve is a circle of radius 0.5.
var q
hinfnorm(tf(1, [1, 1]) - q) < 0.499
