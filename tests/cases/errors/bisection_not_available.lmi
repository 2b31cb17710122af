# Bisection is refused, not ignored.
# expect status: error
# expect line: 7
# expect message: not available
# source: doc/language.md.
var a
maximize a by bisection
