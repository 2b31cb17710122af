# The third term is the difference of the other two, and no state may be dropped.
# expect status: optimal
# expect objective: 1.237672
# source: a search over a - 1e12 and b on 100000 frequencies, in SciPy.
s = tf("s")
var a, b, c
minimize hinfnorm(1e12/(s + 1) + 1/(s^2 + 0.2*s + 9) - a/(s + 1) - b/(s + 2) - c/(s^2 + 3*s + 2))
