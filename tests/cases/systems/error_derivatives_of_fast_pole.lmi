# The gain at rest is 2, and a state space would hold it as the difference of two numbers near 1e18.
# expect status: error
# expect line: 8
# expect message: by its filter first
# source: doc/systems.md.
s = tf("s")
G = 1/(s + 1) + 1/(s/1e6 + 1)
report gain = dcgain(G*(s + 1)^3)
