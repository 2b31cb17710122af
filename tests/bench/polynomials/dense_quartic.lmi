# The minimum of fourth powers plus a random cubic with all its terms, as in Parrilo and Sturmfels (2003).
param n = 20
indeterminate x : vector(n)
b = monomials(x, 3)
var gamma
maximize gamma
sum(x.^4) + randn(1, rows(b))*b >= gamma for all x
