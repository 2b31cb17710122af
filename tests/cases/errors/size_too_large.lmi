# An order of three billion.
# expect status: error
# expect line: 6
# expect message: a size is
# source: doc/language.md.
var P : symmetric(3e9)
