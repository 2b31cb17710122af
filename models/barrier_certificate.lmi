# Can the polynomial system x' = f(x) be kept from going from one ball to another?
#
# A barrier B is negative on the first ball and positive on the second. If its rate is at most
# -decay*B, it stays negative once it is (Prajna and Jadbabaie; Kong and others). `feasible` means that
# no motion from the first ball reaches the second while it stays in the box. `infeasible` means only
# that there is no barrier of this degree and decay.
#
#   E, F                    f(x) = F*m(x), where entry k of m(x) is the monomial with the exponents E(k, :)
#   start, start_radius     the first ball
#   danger, danger_radius   the second
#   reach                   the box is |x| <= reach: one number, or one for each state
#   order, decay            the degree of B, and the rate above; 4 and 0.5 unless they are given
#
#     lmi solve barrier_certificate --set order=6
import "lib/polynomial.lmi"
param E : matrix(N, n)       example [1 0; 0 1; 3 0]
param F : matrix(n, N)       example [0 1 0; -1 -1 -1]
param start : vector(n)      example [1.5; 0]
param start_radius : scalar  example 0.3
param danger : vector(n)     example [-1.5; -0.5]
param danger_radius : scalar example 0.4
param reach                  example 3
param order : scalar = 4
param decay : scalar = 0.5

indeterminate x : vector(n)
var B : polynomial(x, order)

f = F*terms(x, E)
safe:    B <= -1 for all x in {sum_squares(x - start) <= start_radius^2}
unsafe:  B >= 1 for all x in {sum_squares(x - danger) <= danger_radius^2}
barrier: jacobian(B, x)*f <= -decay*B for all x in {-vec(reach) <= x <= vec(reach)}

report at_start = subs(B, x, start)
report at_danger = subs(B, x, danger)

# The example's answer:
# source: it is a damped Duffing oscillator, whose energy falls. The reports follow from the constraints.
# expect status: feasible
# expect report at_start: < -0.999
# expect report at_danger: > 0.999
