# A complex scalar inequality.
# expect status: error
# expect line: 7
# expect message: real(...)
# source: doc/language.md.
var x
1i*x >= 1
