# A quadratic in a variable.
# expect status: error
# expect line: 7
# expect message: a polynomial in the variable x is not affine
# source: doc/functions.md.
var x
minimize polyval([1 2 3], x)
