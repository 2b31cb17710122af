# A parameter is assigned to.
# expect status: error
# expect line: 7
# expect message: the parameter n
# source: doc/language.md.
param n = 2
n = 3
