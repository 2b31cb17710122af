# A matrix where its order was meant.
# expect status: error
# expect line: 7
# expect message: not a scalar
# source: doc/language.md.
A = eye(2)
var P : symmetric(A)
