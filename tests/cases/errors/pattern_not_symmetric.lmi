# One triangle as a symmetric variable's pattern.
# expect status: error
# expect line: 6
# expect message: not symmetric
# source: doc/language.md.
var P : symmetric(2, [1 1; 0 1])
