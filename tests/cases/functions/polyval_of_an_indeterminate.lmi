# The least value of a polynomial that is given by its coefficients.
# expect status: optimal
# expect objective: 2
# source: closed form: (x - 1)^2 + 2.
indeterminate x
var g
maximize g
polyval([1 -2 3], x) - g is sos
