# expect status: feasible
# expect objective: 2.25
# args: --degree 2
# source: the first relaxation gives 9/4, and a triangle's best cut is 2.
indeterminate x : vector(3)
var most
minimize most
x'*laplacian(ones(3) - eye(3))*x / 4 <= most for all x in {x.^2 == 1}
