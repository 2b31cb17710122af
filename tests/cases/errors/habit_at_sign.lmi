# expect status: error
# expect line: 6
# expect message: matrix product is written with *
var X : symmetric(2)
var x
eye(2) @ X >= 0
