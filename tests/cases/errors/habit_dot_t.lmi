# expect status: error
# expect line: 6
# expect message: write A'
var X : symmetric(2)
var x
X.T >= 0
