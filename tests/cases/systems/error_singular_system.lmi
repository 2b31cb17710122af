# Two equal rows.
# expect status: error
# expect line: 7
# expect message: singular at every frequency
# source: doc/systems.md.
s = tf("s")
M = inv([1/(s + 1), 2/s; 1/(s + 1), 2/s])
