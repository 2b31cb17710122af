# expect status: error
# expect message: log(det(X))
var X : symmetric(2)
det(X) >= 1
