# A sum broken before its operator.
# expect status: error
# expect line: 8
# expect message: cannot begin with '+'
# source: doc/language.md.
var P : symmetric(2)
M = P
  + P
