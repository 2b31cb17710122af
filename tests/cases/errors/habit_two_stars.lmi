# expect status: error
# expect line: 6
# expect message: written with ^
var X : symmetric(2)
var x
minimize x**2
