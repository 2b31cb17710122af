# Systems written as formulas in matrices.
# expect status: feasible
# expect report peak: 0.5
# expect report same: < 1e-14
# expect report modes: 4
# expect report compliance: 1.5
# expect report corner: 0.25
# source: the first is 1/(s^2 + 3*s + 2); two masses have four poles, and at rest their gain is inv(K).
s = tf("s")
A = [0 1; -2 -3]
G = [1 0]*inv(s*I - A)*[0; 1]
K = [3 -1; -1 1]
Masses = inv(diag([1 2])*s^2 + 0.1*K*s + K)
report peak = hinfnorm(G)
report same = hinfnorm([1 0]*((-A + I*s) \ [0; 1]) - G)
report modes = length(pole(Masses))
report compliance = dcgain(Masses(2, 2))
report corner = dcgain([Masses, 0; K, I/(s + 4)](4, 4))
