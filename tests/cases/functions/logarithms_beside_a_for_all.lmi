# expect status: optimal
# expect objective: 0
# source: closed form: a = b = 1.
indeterminate z
var a, b
maximize log(a) + log(b)
a*z^2 + b <= 2 for all z in {-1 <= z <= 1}
