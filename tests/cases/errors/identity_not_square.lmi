# An I in a place that is not square.
# expect status: error
# expect line: 7
# expect message: would have to be 2×1
# source: doc/language.md.
var P : symmetric(2)
M = [P, I; [1 2], 3]
