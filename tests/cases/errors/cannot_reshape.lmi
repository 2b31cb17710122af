# A reshape that changes the number of entries.
# expect status: error
# expect line: 7
# expect message: cannot reshape
# source: doc/language.md.
var P : symmetric(2)
v = reshape(P, 3, 1)
