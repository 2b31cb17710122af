# A constraint that is not convex.
# expect status: error
# expect line: 7
# expect message: two sides differ
# source: doc/language.md.
var x
x ~= 0
