# No variable reaches the feedthrough.
# expect status: error
# expect line: 8
# expect message: infinite for all values
# source: doc/systems.md.
s = tf("s")
var q
minimize h2norm(1 - q/(s + 1))
