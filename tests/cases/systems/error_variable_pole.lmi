# A variable in a denominator.
# expect status: error
# expect line: 8
# expect message: would move its poles
# source: doc/systems.md.
s = tf("s")
var a
minimize hinfnorm(1/(s + a))
