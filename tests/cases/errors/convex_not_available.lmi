# A convex function of a variable is refused.
# expect status: error
# expect line: 7
# expect message: norm of the variable P
# source: doc/language.md.
var P : symmetric(2)
minimize norm(P)
