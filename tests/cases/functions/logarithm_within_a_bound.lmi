# expect status: optimal
# expect objective: -0.3068528194
# source: closed form: x = 1 and y = 2.
var x, y
maximize log(x) + log(y) - x within 0.01
y <= 2
