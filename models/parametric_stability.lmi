# Is x' = A(d) x stable for every constant d in an interval?
#
# A(d) is a polynomial in d, and so is the Lyapunov matrix P(d). That shows far more than one
# constant P can, and some degree always does if the answer is yes. `infeasible` comes with values of d.
# If it names a single one, A(d) is unstable there; otherwise try a higher degree.
#
#   A              A(d) = A{1} + A{2}*d + A{3}*d^2 + ...
#   lower, upper   the interval; -1 and 1 unless they are given
#   order          the degree of P; 2 unless it is given
#
#     lmi solve parametric_stability --set 'A={[-1 0; 0 -1], [0 4; 0 0], [0 0; -1 -1]}'
import "lib/polynomial.lmi"
param A{N} : matrix(n, n) example {[0 1; -2 -0.3], [0 0; -1.5 0], [0 0; 0 -0.2]}
param lower : scalar = -1
param upper : scalar = 1
param order : scalar = 2

indeterminate d
var P : polynomial(d, order, symmetric(n))

positive:   P > 0 for all d in {lower <= d <= upper}
decreasing: He(P*series(A, d)) < 0 for all d in {lower <= d <= upper}

# The largest real part of a pole, on a grid.
report abscissa = max(max(real(eig(series(A, v)))) for v in linspace(lower, upper, 101))

# The example's answer:
# source: a spring whose stiffness and damping are positive for every d. The least damping is 0.3.
# expect status: feasible
# expect report abscissa: -0.15
