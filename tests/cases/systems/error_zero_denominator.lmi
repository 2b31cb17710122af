# A ratio needs something to divide by.
# expect status: error
# expect line: 6
# expect message: denominator of tf
# source: doc/systems.md.
G = tf(1, [0, 0])
