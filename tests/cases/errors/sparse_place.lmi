# An entry outside the sizes given.
# expect status: error
# expect line: 6
# expect message: outside the matrix
# source: doc/language.md.
S = sparse(3, 1, 1, 2, 2)
