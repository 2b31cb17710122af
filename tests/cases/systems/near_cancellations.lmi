# minreal cancels what agrees to rounding, also repeated roots, and nothing else.
# expect status: feasible
# expect report triple: 1
# expect report near: 2
# expect report loosely: 1
# expect report faint: 2
# expect report slow_beside_fast: 2
# expect report matrix: 2
# expect report undone: 0
# source: by hand.
s = tf("s")
def order(G) = length(pole(minreal(G)))
G = 2/((s - 1)*(s + 4))
M = [1/(s + 1), 2/(s + 3); 1/(s + 1), 1/(s + 1)]
report triple = order((s + 1)^3/(s^3 + 3*s^2 + 3*s + 1)/(s + 2))
report near = order((s + 1.00001)/(s + 1)/(s + 2))
report loosely = length(pole(minreal((s + 1.00001)/(s + 1)/(s + 2), 1e-4)))
report faint = order(1/(s + 1) + 1e-9/(s - 1))
report slow_beside_fast = order(1/(s + 1e-4) + 1e4/(s + 1e4) + 1/(s + 1)^4 - 1/(s + 1)^4)
report matrix = order([G, G; G, G])
report undone = order(inv(M)*M)
