# A derivative gain makes the error improper.
# expect status: error
# expect line: 8
# expect message: not proper
# source: doc/systems.md.
s = tf("s")
var q
minimize hinfnorm(1/(s + 1) - q*s)
