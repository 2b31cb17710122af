# A gain formed before the solve.
# expect status: error
# expect line: 7
# expect message: division by the variable P
# source: doc/language.md.
var P : symmetric(2)
K = [1 2] / P
