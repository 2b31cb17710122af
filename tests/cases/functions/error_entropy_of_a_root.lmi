# expect status: error
# expect message: must be affine
var x
maximize entr(sqrt(x))
