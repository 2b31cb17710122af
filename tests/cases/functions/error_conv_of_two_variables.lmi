# Both factors hold variables.
# expect status: error
# expect line: 7
# expect message: the product of x and y is not affine
# source: doc/functions.md.
var x, y : vector(2)
conv(x, y) == 0
