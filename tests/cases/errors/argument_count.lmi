# kron of one matrix.
# expect status: error
# expect line: 6
# expect message: takes 2 arguments
# source: doc/language.md.
A = kron(eye(2))
