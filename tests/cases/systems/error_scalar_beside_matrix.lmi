# The return difference of two loops.
# expect status: error
# expect line: 8
# expect message: write I
# source: doc/systems.md.
s = tf("s")
L = [1/(s + 1), 0; 1/s, 2]
S = inv(1 + L)
