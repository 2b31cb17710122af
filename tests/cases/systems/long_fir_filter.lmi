# Eighty taps, by coefficients and by zeros, keep their energy.
# expect status: feasible
# expect report by_coefficients: < 1e-12
# expect report by_zeros: < 1e-10
# source: the H2 norm of a FIR filter is the length of its taps.
h = sin(0.3*(1:80))./(1:80)
report by_coefficients = abs(h2norm(tf(h, [1, zeros(1, 79)], 1)) - norm(h))
report by_zeros = abs(h2norm(zpk(roots(h), zeros(79, 1), h(1), 1)) - norm(h))
