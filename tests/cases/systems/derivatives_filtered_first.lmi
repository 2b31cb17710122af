# With its filter the improper part is harmless, and so is one derivative without.
# expect status: feasible
# expect report filtered: 2
# expect report once: 2
# source: each factor but G has the gain 1 at rest.
s = tf("s")
G = 1/(s + 1) + 1/(s/1e6 + 1)
report filtered = dcgain(G*((s + 1)^3/(s/10 + 1)^3))
report once = dcgain(G*(s + 1))
