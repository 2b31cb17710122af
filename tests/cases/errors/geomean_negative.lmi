# The geometric mean of a negative number.
# expect status: error
# expect line: 6
# expect message: negative entry
# source: doc/language.md.
g = geomean([1 -1])
