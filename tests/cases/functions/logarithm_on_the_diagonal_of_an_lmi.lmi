# expect status: optimal
# expect objective: 2.145966026
# source: closed form: sqrt(log(100)).
var x, t
maximize t
[log(x), t; t, 1] >= 0
x <= 100
