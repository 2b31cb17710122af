# hankel takes vectors.
# expect status: error
# expect line: 7
# expect message: is not a vector
# source: doc/functions.md.
var X : matrix(2, 2)
hankel(X) >= 0
