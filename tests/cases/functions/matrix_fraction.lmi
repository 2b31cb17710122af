# expect status: optimal
# expect objective: 0.1428571429
# source: closed form: X is its bound M, and the value is 1/sum(sum(M)).
var x : vector(2)
var X : symmetric(2)
minimize x'*inv(X)*x
X <= [2 1; 1 3]
sum(x) == 1
