# A product of two systems with variables.
# expect status: error
# expect line: 8
# expect message: both hold variables
# source: doc/systems.md.
s = tf("s")
var a, b
minimize hinfnorm(1 - a/(s + 1)*b)
