# Variables of 1e20 entries.
# expect status: error
# expect line: 6
# expect message: too many entries
# source: doc/language.md.
var X{1e6} : matrix(1e7, 1e7)
