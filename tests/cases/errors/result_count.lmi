# Two results of a function that has one.
# expect status: error
# expect line: 6
# expect message: does not give 2 results
# source: doc/language.md.
[R, p] = chol(1)
