# expect status: unbounded
# source: X(2, 2) can grow at no cost.
var X : symmetric(2)
maximize logdet(X) - X(1,1)
