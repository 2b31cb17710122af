# expect status: error
# expect message: with C >= 0
var X : symmetric(2)
minimize trace([1 0; 0 -1]*inv(X))
