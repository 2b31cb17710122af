# expect status: optimal
# expect objective: 0.5
# source: by Motzkin and Straus, it is one over the largest stable set of a pentagon.
indeterminate x : vector(5)
var gamma
maximize gamma
x'*toeplitz([1 1 0 0 1])*x >= gamma for all x in {x >= 0, sum(x) == 1}
