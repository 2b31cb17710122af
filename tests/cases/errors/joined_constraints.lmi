# Two constraints written as a condition.
# expect status: error
# expect line: 7
# expect message: statement of its own
# source: doc/language.md.
var x
x >= 1 && x <= 2
