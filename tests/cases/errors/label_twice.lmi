# Two constraints of one label.
# expect status: error
# expect line: 8
# expect message: already used
# source: doc/language.md.
var x
low: x >= 0
low: x >= 1
