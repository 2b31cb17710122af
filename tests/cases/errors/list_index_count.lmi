# Two indices on a list of one.
# expect status: error
# expect line: 7
# expect message: does not take 2
# source: doc/language.md.
var x{2}
x{1, 2} >= 0
