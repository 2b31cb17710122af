# The least value of a polynomial on a box or a ball, and all the points that reach it.
#
# The minimum is the largest gamma that the polynomial never falls below. Sums of squares show that
# a gamma is low enough (Lasserre), and a point of the set shows that none is higher. `optimal`
# means that the two have met. To type a polynomial or a set of your own, copy this model.
#
#   E, c           term k is c(k) times the monomial with the exponents E(k, :)
#   lower, upper   the box: one number, or one for each indeterminate; none unless they are given
#   radius         of a ball about the origin; none unless it is given
#
#     lmi solve polynomial_minimum --set 'E=[4 0; 0 4; 1 1]' --set 'c=[1 1 -3]' --set radius=1
import "lib/polynomial.lmi"
param E : matrix(N, n) example [2 0; 4 0; 6 0; 1 1; 0 2; 0 4]
param c : vector(N)    example [4; -2.1; 1/3; 1; -4; 4]
param lower = -inf
param upper = inf
param radius : scalar = inf

indeterminate x : vector(n)
var gamma

maximize gamma
subject to
  bound: c'*terms(x, E) >= gamma for all x in {vec(lower) <= x <= vec(upper), x'*x <= radius^2}

report minimizers = tight(bound)

# The example's answer:
# source: it is the six-hump camel, with two global minima at +-(0.0898, -0.7127).
# expect status: optimal
# expect objective: -1.03162845
# expect report minimizers/1/0: 0.712656
