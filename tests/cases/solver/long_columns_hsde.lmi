# Many small cones tied by one long equality and one long inequality, which must not make the factors dense.
# expect status: optimal
# expect objective: 1200
# args: --method hsde --form dual --tol 1e-7
# source: closed form: t(k) >= x(k)^2, and a sum of squares with a fixed sum is least where all are equal.
n = 300
var x, t : vector(n)
minimize sum(t)
for k in 1:n
  [t(k), x(k); x(k), 1] >= 0
end
sum(x) == 2*n
(1:n)*x <= 2*n^2
