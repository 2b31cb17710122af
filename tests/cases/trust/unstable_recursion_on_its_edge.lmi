# Only one sequence of inputs keeps the state bounded, to 36 digits.
# expect status: feasible or inaccurate
# source: u = -9 holds x at 1.
var u : vector(36)
x = 1
for k in 1:36
  x = 10*x + u(k)
  u(k) >= -9
  -5 <= x <= 5
end
