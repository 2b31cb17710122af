# A product written as on paper.
# expect status: error
# expect line: 7
# expect message: operator such as *
# source: doc/language.md.
var t
2 t >= 1
