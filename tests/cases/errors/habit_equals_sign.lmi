# expect status: error
# expect line: 6
# expect message: for a constraint write ==
var X : symmetric(2)
var x
trace(X) = 1
