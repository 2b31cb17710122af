# Rounding makes no integrator or oscillator stable, and a cancelled one has no part in a response.
# expect status: feasible
# expect report finite_norms: 0
# expect report infinite_gains: 3
# expect report cancelled: 0.25
# expect report beside: 0.5
# source: by hand: each of the six has a pole at 0, at 1i, or at z = 1.
s = tf("s")
marginal = {tf(1, [1, 1, 1, 1]), tf(1, [1, -1.7, 0.7], 1), c2d(1/(s*(s + 1)), 0.1), s/s,
            1/(1 - 0.3/(s + 0.3)*(0.7/(s + 0.7))), minreal((1/s + 1/(s + 1))*(s + 1)/(s + 2))}
report finite_norms = sum(hinfnorm(G) < inf for G in marginal)
report infinite_gains = sum(dcgain(marginal{k}) == inf for k in [2, 3, 5])
report gains = dcgain([1/s, 1/(s + 2); s/(s*(s + 4)), 0])
report cancelled = gains(2, 1)
report beside = gains(1, 2)
