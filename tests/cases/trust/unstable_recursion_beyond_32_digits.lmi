# The last inputs are lost beside the first, even in double-double.
# expect status: infeasible or inaccurate
# source: x >= 1 by induction.
var u : vector(32)
x = 1
for k in 1:32
  x = 10*x + u(k)
  u(k) >= -9
  -5 <= x <= 5
end
x <= 0
