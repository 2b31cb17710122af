# expect status: error
# expect message: applies in reports
var X : symmetric(2)
var Y : matrix(1,2)
K = Y*inv(X)
X >= I
