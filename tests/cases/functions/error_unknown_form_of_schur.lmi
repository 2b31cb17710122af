# A form that schur does not have.
# expect status: error
# expect line: 6
# expect message: can be "real", "complex", "a" or "d"
# source: doc/functions.md.
T = schur(eye(2), "b")
