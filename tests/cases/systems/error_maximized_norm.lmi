# A norm is convex.
# expect status: error
# expect line: 8
# expect message: can only be minimized
# source: doc/systems.md.
s = tf("s")
var q
maximize hinfnorm(1/(s + 1) - q)
