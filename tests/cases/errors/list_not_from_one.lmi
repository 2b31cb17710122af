# A list numbered from 0.
# expect status: error
# expect line: 6
# expect message: numbered 1, 2, 3
# source: doc/language.md.
var x{k in 0:2}
