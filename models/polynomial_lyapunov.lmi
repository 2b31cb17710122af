# Does every motion of the polynomial system x' = f(x) tend to the origin?
#
# It does if some energy V grows at least like x'x, and falls at least that fast. `feasible` means
# that V is such an energy. `infeasible` means only that no V of this degree is, so try a higher one.
# A system whose linear part is not stable has none of any degree.
#
#   E, F     f(x) = F*m(x), where entry k of m(x) is the monomial with the exponents E(k, :)
#   order    the degree of V; 4 unless it is given
#
#     lmi solve polynomial_lyapunov --set 'E=[1; 3]' --set 'F=[-1 -1]'
import "lib/polynomial.lmi"
param E : matrix(N, n) example [1 0; 0 1; 0 2]
param F : matrix(n, N) example [-1 0 1; 0 -1 0]
param order : scalar = 4

indeterminate x : vector(n)
var V : polynomial(x, 2:order)

f = F*terms(x, E)
positive:   V >= x'*x for all x
decreasing: jacobian(V, x)*f <= -x'*x for all x

report rate_at_ones = subs(jacobian(V, x)*f, x, 1)

# The example's answer:
# source: V = x1^2 + x2^2 + x2^4 meets both constraints. The report follows from the second.
# expect status: feasible
# expect report rate_at_ones: < -1.999
