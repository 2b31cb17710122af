# A difference broken before its operator.
# expect status: error
# expect line: 8
# expect message: begins with '-'
# source: doc/language.md.
var P : symmetric(2)
minimize trace(P)
  - P(1, 2)
