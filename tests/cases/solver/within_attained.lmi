# The objective is the optimum, whatever point comes back.
# expect status: optimal
# expect objective: 1
# source: the eigenvalues are x - 1 and x + 1.
var x
minimize x within 0.05
[x 1; 1 x] >= 0
