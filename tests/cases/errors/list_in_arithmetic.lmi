# A list is used as a matrix.
# expect status: error
# expect line: 7
# expect message: P{1}
# source: doc/language.md.
var P{2} : symmetric(2)
P > 0
