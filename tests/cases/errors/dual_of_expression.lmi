# dual takes a label, not a constraint.
# expect status: error
# expect line: 7
# expect message: one label
# source: doc/language.md.
var x
report z = dual(x >= 0)
