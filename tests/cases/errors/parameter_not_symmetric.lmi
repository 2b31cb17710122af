# A symmetric parameter that is not.
# expect status: error
# expect line: 6
# expect message: not symmetric
# source: doc/language.md.
param Q : symmetric(n) = [1 2; 3 4]
