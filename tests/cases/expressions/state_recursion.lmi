# The least peak input that moves a double integrator by 25 in ten steps, from rest to rest.
# source: five steps of u and five of -u move it by 25u.
# expect status: optimal
# expect objective: 1
# tolerance: 1e-3
var u : vector(10)
var peak
x = [0; 0]
for k in 1:10
  x = [1 1; 0 1]*x + [0.5; 1]*u(k)
end
minimize peak
x == [25; 0]
-peak <= u <= peak
