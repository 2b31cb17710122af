# A quotient of shapes that do not fit.
# expect status: error
# expect line: 6
# expect message: as many columns
# source: doc/language.md.
K = [1; 2] / eye(2)
