# A parenthesis left open inside a matrix.
# expect status: error
# expect line: 7
# expect message: '(' is never closed
# source: doc/language.md.
A = [1 2
     3 (4
     5 6]
