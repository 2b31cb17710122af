# A row is compared with a column.
# expect status: error
# expect line: 7
# expect message: transpose
# source: doc/language.md.
var x : vector(2)
x <= [1 2]
