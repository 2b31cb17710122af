# The largest correlation of a complex sequence of three terms. The equality makes the diagonal real.
# expect status: optimal
# expect objective: 0.707106781
# expect report phase: 1
# source: closed form: the least eigenvalue is 1 - 2*abs(x(2))*cos(pi/4).
var x : complex(3, 1)
maximize imag(x(2))
T = toeplitz(x)
T >= 0
x(1) == 1
x(3) == 0
report phase = imag(T(1, 2))/abs(T(1, 2))
