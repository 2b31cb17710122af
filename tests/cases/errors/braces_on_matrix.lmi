# A matrix is indexed as a list.
# expect status: error
# expect line: 7
# expect message: not a list
# source: doc/language.md.
var P : symmetric(2)
P{1} > 0
