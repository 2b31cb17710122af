# An I that nothing sizes.
# expect status: error
# expect line: 7
# expect message: eye(n)
# source: doc/language.md.
var P : symmetric(2)
[P, 0; 0, I] > 0
