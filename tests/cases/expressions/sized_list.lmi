# A list whose items have sizes of their own, with Greek names and pasted relations.
# source: each item is least at k times the identity, so the value is 1 + 4 + 9.
# expect status: optimal
# expect objective: 14
# tolerance: 1e-3
var Π{k in 1:3} : symmetric(k)
minimize sum(trace(Π{k}) for k in 1:3)
for k in 1:3
  −Π{k} ⪯ −k*I
end
