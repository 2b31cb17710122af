# expect status: optimal
# expect objective: 1
# source: closed form: all the weight goes to the point that is asked about.
V = [1 1; -1 1]
var w : vector(2)
minimize [1 1]*inv(V*diag(w)*V')*[1; 1]
w >= 0
sum(w) == 1
