# A variable divided by zero.
# expect status: error
# expect line: 7
# expect message: divided by zero
# source: doc/language.md.
var x
x / 0 >= 1
