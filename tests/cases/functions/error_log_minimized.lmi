# expect status: error
# expect message: can only be maximized
var x
minimize log(x)
