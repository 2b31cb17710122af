# The two filters have one span, so many values give each system. None may gain from rounding.
# expect status: optimal
# expect objective: 0.333333333
# source: the error is 1/3 at the zero s = 1, and Q = (s + 1)/(3 s + 6) makes it 1/3 everywhere.
s = tf("s")
var a, b : vector(3)
Q = sum(a(k + 1)*((2 - s)/(2 + s))^k for k in 0:2) + tf(b', [1, 4, 4])/7
minimize hinfnorm(1/(s + 2) - (1 - s)/(1 + s)*Q)
