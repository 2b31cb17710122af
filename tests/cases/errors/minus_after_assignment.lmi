# A line that could continue the assignment before it.
# expect status: error
# expect line: 8
# expect message: begins with '-'
# source: doc/language.md.
var P : symmetric(2)
M = 2*P
  - P < 0
