# An infinite bound that no number meets.
# expect status: error
# expect line: 7
# expect message: inf or NaN
# source: doc/language.md.
var x
x >= inf
