# expect status: error
# expect line: 6
# expect message: the word minimize
var X : symmetric(2)
var x
minimise x
