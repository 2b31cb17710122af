# A rectangle has no eigenvalues.
# expect status: error
# expect line: 6
# expect message: neither a vector nor square
# source: doc/functions.md.
p = poly(ones(2, 3))
