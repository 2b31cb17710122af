# The inverse of a variable.
# expect status: error
# expect line: 7
# expect message: inv of the variable P
# source: doc/language.md.
var P : symmetric(2)
inv(P) > 0
