# The trace of a rectangle.
# expect status: error
# expect line: 7
# expect message: not square
# source: doc/language.md.
var Y : matrix(1, 2)
minimize trace(Y)
