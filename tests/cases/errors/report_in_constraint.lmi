# A report is used before the solve.
# expect status: error
# expect line: 8
# expect message: is a report
# source: doc/language.md.
var P : symmetric(2)
report s = trace(P)
s <= 1
