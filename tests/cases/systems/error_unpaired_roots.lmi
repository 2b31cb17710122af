# A system is real.
# expect status: error
# expect line: 7
# expect message: conjugate pairs
# source: doc/systems.md.
s = tf("s")
G = zpk([], [-1 + 1i, -1 - 2i], 1)
