# A matrix as the objective.
# expect status: error
# expect line: 7
# expect message: not a scalar
# source: doc/language.md.
var P : symmetric(2)
minimize P
