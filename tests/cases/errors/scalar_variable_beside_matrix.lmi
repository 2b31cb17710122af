# A - t where A - t*I was meant.
# expect status: error
# expect line: 7
# expect message: t*I
# source: doc/language.md.
var t
[1 2; 2 1] - t <= 0
