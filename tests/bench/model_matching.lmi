# The plant of random_plant.lmi, less the best constant matrix, in the H-infinity norm. With --set typed=1 the
# same LMI is typed out.
param n = 100
param typed = 0
param shift = 1.2
A = randn(n, n)/sqrt(n) - shift*I
B = randn(n, 3)
C = randn(3, n)
var D : matrix(3, 3)

if typed
  var P : symmetric(n)
  var gamma
  minimize gamma
  P > 0
  [ A'*P + P*A,  P*B,       C'
    *,           -gamma*I,  -D'
    *,           *,         -gamma*I ] < 0
else
  minimize hinfnorm(ss(A, B, C, 0) - D)
end
