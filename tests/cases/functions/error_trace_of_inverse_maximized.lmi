# expect status: error
# expect message: can only be minimized
var X : symmetric(2)
maximize trace(inv(X))
