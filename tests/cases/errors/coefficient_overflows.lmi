# A coefficient of 1e400.
# expect status: error
# expect line: 7
# expect message: too large for a double
# source: doc/language.md.
var x
1e200*(1e200*x) >= 1
