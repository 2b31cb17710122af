# A plant in skewed coordinates, which no diagonal scaling mends.
# expect status: optimal
# expect objective: 1.5
# source: the gain of 1/(s + 1) + 1/(s + 2) peaks at s = 0.
T = [1 1; 1 1.003]
A = T*[-1 0; 0 -2]/T
B = T*[1; 1]
C = [1 1]/T
var P : symmetric(2)
var g
minimize g
P > 0
[A'*P + P*A, P*B, C'; *, -g, 0; *, *, -g] < 0
