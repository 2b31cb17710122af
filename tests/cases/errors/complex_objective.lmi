# A complex objective.
# expect status: error
# expect line: 7
# expect message: real(...)
# source: doc/language.md.
var x
minimize (1 + 1i)*x
