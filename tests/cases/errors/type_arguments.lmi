# A matrix with one size.
# expect status: error
# expect line: 6
# expect message: matrix(m, n)
# source: doc/language.md.
var K : matrix(2)
