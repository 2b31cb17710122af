# Two variables of one name.
# expect status: error
# expect line: 7
# expect message: already defined
# source: doc/language.md.
var P : symmetric(2)
var P
