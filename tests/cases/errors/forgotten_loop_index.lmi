# i is not predefined.
# expect status: error
# expect line: 7
# expect message: written 1i
# source: doc/language.md.
var x : vector(2)
x(i) >= 0
