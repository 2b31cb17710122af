# The matrices of a pencil have one order.
# expect status: error
# expect line: 6
# expect message: differ in shape
# source: doc/functions.md.
v = eig(eye(2), eye(3))
