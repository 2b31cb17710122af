# A cancelled unstable pole is still a mode.
# expect status: error
# expect line: 8
# expect message: minreal would remove it
# source: doc/systems.md.
s = tf("s")
var q
minimize h2norm((s - 1)/(s + 2)/(s - 1) - q/(s + 1))
