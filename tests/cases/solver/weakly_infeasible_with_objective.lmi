# Far points have tiny violations, and the objective does not see how far they are.
# expect status: infeasible or inaccurate
# source: the LMI needs y > 0.
var x, y, z
minimize z
z >= 1
y <= 0
[x 1; 1 y] >= 0
