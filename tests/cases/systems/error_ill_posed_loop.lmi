# The return difference is zero.
# expect status: error
# expect line: 7
# expect message: no solution
# source: doc/systems.md.
s = tf("s")
T = feedback((s + 1)/(s + 2), -(s + 2)/(s + 1))
