# A def may use a name that is declared further down, also if a function has that name.
# expect status: optimal
# expect objective: 11
# expect report rank: 1
# expect report twice: 6
# source: doc/language.md.
def goal(k) = poly(k) + roots + conv(1, 2) + rows([1; 2])
def own_rank = rank([1 1])
def doubled = 2*hankel
param roots = 4
param rows = 7
var poly : vector(2)
def conv(a, b) = a + b
minimize goal(2)
poly >= [1; 2]
report rank = own_rank
report hankel = 3*own_rank
report twice = doubled
