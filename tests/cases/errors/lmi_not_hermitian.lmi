# A complex LMI that is symmetric but not Hermitian.
# expect status: error
# expect line: 7
# expect message: not Hermitian
# source: doc/language.md.
var t
[t, 1i; 1i, t] >= 0
