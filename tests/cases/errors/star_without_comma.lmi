# A star block at the end of a row, which as a product would leave the vector [a*b, c].
# expect status: error
# expect line: 7
# expect message: put a comma before it
# source: doc/language.md.
var b, c
[1 *
 b c] >= 0
