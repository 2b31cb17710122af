# A misspelled type.
# expect status: error
# expect line: 6
# expect message: did you mean symmetric?
# source: doc/language.md.
var P : symetric(2)
