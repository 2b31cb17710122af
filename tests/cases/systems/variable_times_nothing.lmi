# The variable multiplies two forms of one system, whose difference is only rounding.
# expect status: optimal
# expect objective: 0.316227766
# source: the H2 norm of 1/(s + 5) is sqrt(1/10).
s = tf("s")
var q
G = 1/(s + 0.7) + 1/(s + 0.1)
minimize h2norm(1/(s + 5) - q*(G - (2*s + 0.8)/(s^2 + 0.8*s + 0.07)))
