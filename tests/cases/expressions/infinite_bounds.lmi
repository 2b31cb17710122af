# Bounds from data, where inf stands for none.
# source: each entry sits at its one finite bound, and the multipliers are the costs.
# expect status: optimal
# expect objective: -8
# expect report price: 2
# expect report idle: 0
var x : vector(2)
var S : symmetric(2)
minimize x(1) - 2*x(2) - S(1, 2)
box: [1; -inf] <= x <= [inf; 3]
S .< [inf, 3; inf, inf]
report price = dual(box){2}(2)
report idle = dual(box){2}(1)
