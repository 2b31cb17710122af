# A size of one and a half.
# expect status: error
# expect line: 6
# expect message: whole number
# source: doc/language.md.
var x : vector(3/2)
