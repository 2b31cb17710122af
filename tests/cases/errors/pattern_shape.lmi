# A pattern of the wrong shape.
# expect status: error
# expect line: 6
# expect message: does not have the shape of K
# source: doc/language.md.
var K : matrix(1, 2, [1; 0])
