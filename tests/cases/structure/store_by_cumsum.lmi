# Written out, the running sums have 8 million coefficients.
# expect status: optimal
# expect objective: -2000
# source: prices alternate between 1 and 2, and a store of size 1 earns 1 in each pair of steps.
N = 4000
price = repmat([1; 2], N/2, 1)
var u : vector(N)
minimize price'*u
0 <= cumsum(u) <= 1
