# The minimum of a random quartic in which each indeterminate meets only its two neighbours on either side.
param n = 300
a = randn(n, 1)
b = randn(n, 1)
c = randn(n, 1)
indeterminate x : vector(n)
var gamma
f = sum(x(i)^4 + a(i)*x(i) for i in 1:n) + sum(b(i)*x(i)*x(i + 1) + c(i)*x(i)*x(i + 2) for i in 1:n - 2)
maximize gamma
f >= gamma for all x
