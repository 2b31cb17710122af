# One small use of each part of the machinery, for the test that fails each allocation.
# expect status: optimal
# expect objective: 0.5
# expect report states: 1
# source: the Nyquist curve of a lag is a circle of radius 0.5 about 0.5, and the other constraints have room.
param G : system = tf(1, [1, 1])
var q : vector(2)
minimize hinfnorm(tf(1, [1, 1]) - q(1) - q(2))
kyp(G, [1, 0; 0, -16], [1, 2])
report H = minreal(inv(G + G)*G*G)
report states = length(pole(H))
