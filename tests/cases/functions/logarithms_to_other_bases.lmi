# expect status: optimal
# expect objective: 12.96578428
# source: closed form: x = 1000.
var x
maximize log2(x) + log10(x)
x <= 1000
