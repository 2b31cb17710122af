# expect status: error
# expect line: 6
# expect message: write trace(X)
var X : symmetric(2)
var x
minimize tr(X)
