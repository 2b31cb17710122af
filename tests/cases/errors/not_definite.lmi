# The Cholesky factor of an indefinite matrix.
# expect status: error
# expect line: 6
# expect message: not positive definite
# source: doc/language.md.
R = chol([1 2; 2 1])
