# A dense LMI of five billion entries.
# expect status: error
# expect line: 7
# expect message: entries, and the most is
# source: doc/language.md.
var P : symmetric(1e5)
P >= I
