# expect status: optimal
# expect objective: 0.8
# source: closed form: the level is the entropy of (0.8, 0.1, 0.1).
var x : vector(3)
maximize x(1)
sum(x) == 1
sum(entr(x)) >= 0.639031859650177
