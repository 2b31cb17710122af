# A size that depends on a variable.
# expect status: error
# expect line: 7
# expect message: constant is needed
# source: doc/language.md.
var t
var x : vector(t)
