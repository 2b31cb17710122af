# expect status: optimal
# expect objective: 0.69314718
# source: closed form: q = [0.5; 0.25; 0.25].
var q : vector(3)
minimize sum(rel_entr([0; 0.5; 0.5], q))
sum(q) == 1
q(1) >= 0.5
