# expect status: optimal
# expect objective: 0
# source: closed form: X = I.
var X : symmetric(2)
maximize min(logdet(X), 1 - X(1,1))
X(2,2) <= 1
