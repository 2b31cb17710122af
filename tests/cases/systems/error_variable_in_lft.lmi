# The last block of the plant is not zero.
# expect status: error
# expect line: 8
# expect message: variable k is inside it
# source: doc/systems.md.
s = tf("s")
var k
minimize hinfnorm(lft([1, 1; 1, 1/(s + 1)], k))
