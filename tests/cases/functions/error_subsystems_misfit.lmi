# The orders must multiply to that of the matrix.
# expect status: error
# expect line: 7
# expect message: multiply to 6, which is not the order of X
# source: doc/functions.md.
var X : symmetric(4)
partial_transpose(X, [2 3], 1) >= 0
