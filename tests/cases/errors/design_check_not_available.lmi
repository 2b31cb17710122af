# A design check is refused before the solve.
# expect status: error
# expect line: 7
# expect message: lyap is not available
# source: doc/language.md.
var P : symmetric(2)
report X = lyap(-eye(2), P)
