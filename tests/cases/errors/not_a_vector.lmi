# toeplitz of a matrix.
# expect status: error
# expect line: 6
# expect message: not a vector
# source: doc/language.md.
T = toeplitz(ones(2))
