# A multiplier is used before the solve.
# expect status: error
# expect line: 8
# expect message: in a report
# source: doc/language.md.
var x
low: x >= 0
x <= dual(low)
