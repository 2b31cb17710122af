# expect status: optimal
# expect objective: 7.192549999
# source: closed form: X = I and Y = pi*I.
var X, Y : symmetric(2)
maximize logdet(X) + pi*logdet(Y)
trace(X + Y) <= 2 + 2*pi
