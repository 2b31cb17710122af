# expect status: error
# expect message: same factor on both sides
var x : vector(2)
var z : vector(2)
var X : symmetric(2)
minimize x'*inv(X)*z
