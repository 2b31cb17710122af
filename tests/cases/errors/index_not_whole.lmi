# An index of one and a half.
# expect status: error
# expect line: 7
# expect message: not a whole number
# source: doc/language.md.
var x : vector(3)
x(3/2) >= 0
