# Three indices on a matrix.
# expect status: error
# expect line: 7
# expect message: one or two indices
# source: doc/language.md.
var P : symmetric(2)
P(1, 1, 1) >= 0
