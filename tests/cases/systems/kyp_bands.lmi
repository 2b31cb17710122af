# A low, a middle and a high band in each kind of time; an integrator outside its band; a one-sided band.
# expect status: optimal
# expect report g/0/0: 0.8
# expect report g/1/0: 0.2
# expect report g/2/0: 0.1
# expect report g/3/0: 0.8
# expect report g/4/0: 1.33333333
# expect report g/5/0: 0.8
# expect report g/6/0: 0.25
# expect report g/7/0: -0.8
# tolerance: 1e-4
# source: each squared gain is monotone, so it is that at an end of its band. The last is 2 imag(1/(1 + 2i)).
s = tf("s")
z = tf("z", 0.5)
var g : vector(8)
minimize sum(g)
def gain_below(G, squared, band) = kyp(G, [I, 0; 0, -squared*I], band)
gain_below(s/(s + 1), g(1), [0, 2])
gain_below(1/(s - 1), g(2), [2, 5])
gain_below(1/(s + 1), g(3), [3, inf])
gain_below(1/(z + 0.5), g(4), [0, pi])
gain_below(1/(z - 0.5), g(5), [2*pi/3, pi])
gain_below(1/(z - 0.5), g(6), [pi, inf])
gain_below(1/s, g(7), [2, 3])
kyp(1/(s + 1), [0, 1i; -1i, -g(8)], [1, 2])
report g
