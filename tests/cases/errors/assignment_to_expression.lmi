# = where == was meant, after an expression.
# expect status: error
# expect line: 7
# expect message: write ==
# source: doc/language.md.
var x, y
x + y = 1
