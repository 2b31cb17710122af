# expect status: error
# expect message: not symmetric
var X : matrix(2,2)
minimize trace(inv(X))
