# expect status: error
# expect message: Schur complement
var X : matrix(2,2)
X'*X <= I
