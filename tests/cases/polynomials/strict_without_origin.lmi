# expect status: feasible
# source: the poles are -1 and -2.
indeterminate x : vector(2)
var P : symmetric(2)
x'*P*x > 0 for all x in {x'*x > 0}
x'*He(P*[0 1; -2 -3])*x < 0
  for all x in {x'*x > 0}
