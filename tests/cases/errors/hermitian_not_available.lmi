# A complex variable is refused.
# expect status: error
# expect line: 6
# expect message: hermitian variable is not available
# source: doc/language.md.
var H : hermitian(2)
