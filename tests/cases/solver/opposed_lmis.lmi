# Two LMIs that each hold alone.
# expect status: infeasible
# source: the first needs x > 1, and the second x < -1.
var x
[x 1; 1 x] > 0
[x 1; 1 x] < 0
