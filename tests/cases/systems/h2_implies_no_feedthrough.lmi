# Only q = 1 gives a finite norm.
# expect status: optimal
# expect objective: 0.478713554
# source: the squared norm of 1/(s + 1) - 0.5/(s + 2) is 1/2 - 1/3 + 1/16.
s = tf("s")
var q
minimize h2norm(1/(s + 1) + 1 - q - 0.5*q/(s + 2))
