# A wrong shape in a report is found before the solve.
# expect status: error
# expect line: 8
# expect message: cannot multiply
# source: doc/language.md.
var P : symmetric(2)
report K = [1 2] / P
report L = P*K
