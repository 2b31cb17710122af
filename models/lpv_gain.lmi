# A bound on the L2 gain of x' = A(d) x + B(d) w, z = C(d) x, when d moves in an interval at a limited rate.
#
# The storage x'P(d)x changes with d too, at the rate d' times the derivative of P (Wu and others). The
# inequality is linear in that rate, so its two extremes are enough. `optimal` is the best bound that a P of this
# degree gives. With a rate of 0 and a degree that is high enough, it is the worst H-infinity norm.
#
#   A, B, C        polynomials in d, as in A(d) = A{1} + A{2}*d + A{3}*d^2 + ...
#   lower, upper   the interval; -1 and 1 unless they are given
#   rate           the largest |d'|; 0 unless it is given
#   order          the degree of P; 3 unless it is given
#
#     lmi solve lpv_gain --set rate=0.5
import "lib/polynomial.lmi"
param A{NA} : matrix(n, n) example {[0 1; -2 -0.454], [0 0; -1 0.36], [0 0; 0 -0.6]}
param B{NB} : matrix(n, m) example {[0; 1]}
param C{NC} : matrix(p, n) example {[1 0]}
param lower : scalar = -1
param upper : scalar = 1
param rate : scalar = 0
param order : scalar = 3

indeterminate d
var P : polynomial(d, order, symmetric(n))
var gamma

def dissipation(v) = [ He(P*series(A, d)) + v*jacobian(P, d),  P*series(B, d),  series(C, d)'
                       *,                                      -gamma*eye(m),   0
                       *,                                      *,               -gamma*eye(p) ]

minimize gamma
subject to
  positive: P > 0 for all d in {lower <= d <= upper}
  rising:   dissipation(rate) < 0 for all d in {lower <= d <= upper}
  if rate ~= 0
    falling: dissipation(-rate) < 0 for all d in {lower <= d <= upper}
  end

# No bound can be below the norm at a constant d.
report frozen = max(hinfnorm(series(A, v), series(B, v), series(C, v)) for v in linspace(lower, upper, 101))

# The example's answer:
# source: the resonance peak of a spring in closed form, which is highest at d = 0.2214.
# expect status: optimal
# expect objective: 1.67741476
# expect report frozen: 1.67741
# tolerance: 1e-4
