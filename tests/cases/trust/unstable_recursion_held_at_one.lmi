# An error in the first step grows by 1e25.
# expect status: optimal
# expect objective: 1
# tolerance: 1e-7
# source: x >= 1 by induction, and u = -9 attains it.
var u : vector(26)
x = 1
for k in 1:26
  x = 10*x + u(k)
  u(k) >= -9
  -5 <= x <= 5
end
minimize x
