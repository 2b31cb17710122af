# The variable cancels the huge lag, so the resonance that is 1e-15 of it must keep its states.
# expect status: optimal
# expect objective: 1.26847901
# source: a search over a - 1e15 on 400000 frequencies, in SciPy.
s = tf("s")
var a
minimize hinfnorm(1e15/(s + 1) + 1/(s^2 + 0.2*s + 9) - a/(s + 1))
