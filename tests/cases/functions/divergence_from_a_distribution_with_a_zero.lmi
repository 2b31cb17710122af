# expect status: optimal
# expect objective: 0.69314718
# source: closed form: p(1) must be 0, and the others are in the ratio of the reference.
var p : vector(3)
minimize sum(rel_entr(p, [0; 0.125; 0.375]))
sum(p) == 1
