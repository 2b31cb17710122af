# A block matrix as NumPy's block and CVXPY's bmat take it.
# expect status: error
# expect line: 7
# expect message: [a, b; c, d]
# source: doc/language.md.
var P : symmetric(2)
[[P, eye(2)], [eye(2), P]] >= 0
