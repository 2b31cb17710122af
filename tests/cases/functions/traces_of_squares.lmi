# expect status: optimal
# expect objective: 15
# source: closed form: every entry is 1.
var X : matrix(2,3)
minimize trace(X*X') + trace(X'*[2 0; 0 1]*X)
sum(X,2) == [3;3]
