# expect status: optimal
# expect objective: 0.3678794412
# tolerance: 3e-5
# source: closed form: log(x)/x is greatest at e.
var x, a
maximize a by bisection
log(x) >= a*x
