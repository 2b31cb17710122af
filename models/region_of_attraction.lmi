# An ellipsoid from which every motion of the polynomial system x' = f(x) tends to the origin.
#
# The linear part of f must be stable. Its Lyapunov function V = x'Px then falls near the origin,
# and goes on falling up to the first level rho at which its rate is zero somewhere. So x'Px < rho
# lies in the region of attraction. The factor x'x leaves out the origin, where the rate is zero too.
# `unbounded` means that V falls everywhere.
#
#   E, F   f(x) = F*m(x), where entry k of m(x) is the monomial with the exponents E(k, :)
#   Q      the linear part A gives P by A'P + PA = -Q; the identity unless it is given
#
#     lmi solve region_of_attraction --set 'E=[1; 3]' --set 'F=[-1 1]'
import "lib/polynomial.lmi"
param E : matrix(N, n) example [1 0; 0 1; 2 1]
param F : matrix(n, N) example [0 -1 0; 1 -1 1]
param Q : symmetric(n) = I

indeterminate x : vector(n)
var rho

f = F*terms(x, E)
P = lyap(subs(jacobian(f, x), x, 0)', Q)
V = x'*P*x

maximize rho
subject to
  at_rest: subs(f, x, 0) == 0
  stable:  P > 0
  level:   (x'*x)*(V - rho) >= 0 for all x in {jacobian(V, x)*f == 0}

report P
report semi_axes = sqrt(rho ./ eig(P))

# The example's answer:
# source: it is Van der Pol's oscillator in reverse. A sweep of rays gives the least V at which the rate is zero.
# expect status: optimal
# expect objective: 2.30447756
