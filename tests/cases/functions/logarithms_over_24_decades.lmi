# expect status: optimal
# expect objective: -400
# source: closed form: x = 1./w, and the logarithms of w add up to 0.
n = 400
w = logspace(-12, 12, n)
var x : vector(n)
maximize sum(log(x)) - w*x
