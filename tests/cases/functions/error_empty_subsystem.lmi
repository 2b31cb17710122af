# Two negative orders have the right product.
# expect status: error
# expect line: 6
# expect message: at least 1, not -2
# source: doc/functions.md.
A = partial_trace(eye(4), [-2 -2], 1)
