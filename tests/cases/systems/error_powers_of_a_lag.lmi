# These span what many_allpass_terms.lmi does, but only with weights that rounding would spoil.
# expect status: error
# expect line: 10
# expect message: nearly dependent
# source: doc/systems.md.
s = tf("s")
G = (1 - s)/(s^2 + 3*s + 2)
var q : vector(45)
Q = sum(q(k)*(2/(s + 2))^(k - 1) for k in 1:45)
minimize h2norm((1 - G*Q)/(s + 0.1))
