# No value of q moves the integrator.
# expect status: error
# expect line: 8
# expect message: has a pole at 0
# source: doc/systems.md.
s = tf("s")
var q
minimize hinfnorm(1/(s + 1) - q/s)
