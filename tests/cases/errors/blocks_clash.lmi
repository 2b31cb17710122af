# gamma where gamma*I was meant.
# expect status: error
# expect line: 8
# expect message: -gamma*I
# source: doc/language.md.
var P : symmetric(2)
var gamma
[P, P; *, -gamma] < 0
