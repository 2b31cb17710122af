# A lower bound on a quartic with all its terms: a random sum of squares, plus a random quadratic.
param n = 20
indeterminate x : vector(n)
b = monomials(x, 2)
R = randn(rows(b), rows(b))
q = randn(rows(b), 1)
var gamma
maximize gamma
b'*(R*R'/rows(b) + I)*b + q'*b - gamma is sos
