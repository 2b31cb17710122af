# The H-infinity norm of a dense random plant, whose poles lie in a disc about -1.2 of radius near 1.
param n = 60
A = randn(n, n)/sqrt(n) - 1.2*I
B = randn(n, 3)
C = randn(3, n)

var P : symmetric(n)
var gamma

minimize gamma
P > 0
[ A'*P + P*A,  P*B,       C'
  *,           -gamma*I,  0
  *,           *,         -gamma*I ] < 0
