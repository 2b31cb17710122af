# A violation v of the closed constraints buys a margin of sqrt(v).
# expect status: infeasible or inaccurate
# source: y = 0 forces z = 0.
var x, y, z
z > 0
y <= 0
[x z; z y] >= 0
