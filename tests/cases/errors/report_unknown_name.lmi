# A misspelling in a report is found before the solve.
# expect status: error
# expect line: 7
# expect message: did you mean eig?
# source: doc/language.md.
var P : symmetric(2)
report e = rank(P) + eigs(P)
