# expect status: optimal
# expect objective: 14
# source: closed form: twice the nuclear norm of Y.
var Y : matrix(2,2)
var X : symmetric(2)
minimize trace(Y'*inv(X)*Y) + trace(X)
Y == [3 0; 0 4]
