# Powers of an all-pass stay independent, however many there are.
# expect status: optimal
# expect objective: 1.28709263
# source: least squares on 200000 frequencies, in NumPy.
s = tf("s")
G = (1 - s)/(s^2 + 3*s + 2)
var q : vector(45)
Q = sum(q(k)*((2 - s)/(2 + s))^(k - 1) for k in 1:45)
minimize h2norm((1 - G*Q)/(s + 0.1))
