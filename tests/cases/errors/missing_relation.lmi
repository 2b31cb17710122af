# A matrix with no relation after it.
# expect status: error
# expect line: 7
# expect message: needs a relation
# source: doc/language.md.
var P : symmetric(2)
[P, P; *, P]
