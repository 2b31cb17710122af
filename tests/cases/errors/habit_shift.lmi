# expect status: error
# expect line: 6
# expect message: written with >= or <=
var X : symmetric(2)
var x
X >> 0
