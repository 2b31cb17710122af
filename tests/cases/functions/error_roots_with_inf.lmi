# A coefficient is infinite.
# expect status: error
# expect line: 6
# expect message: holds inf or NaN
# source: doc/functions.md.
r = roots([1 inf])
