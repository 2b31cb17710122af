# A system is no side of an inequality.
# expect status: error
# expect line: 7
# expect message: is a system
# source: doc/systems.md.
s = tf("s")
1/(s + 1) < 2
