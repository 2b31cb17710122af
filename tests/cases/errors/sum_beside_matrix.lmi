# The hint must be right when it is pasted.
# expect status: error
# expect line: 8
# expect message: write (t + 1)*I
# source: doc/language.md.
var t
var P : symmetric(2)
P >= t + 1
