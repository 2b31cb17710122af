# A row with an entry missing.
# expect status: error
# expect line: 7
# expect message: row 2
# source: doc/language.md.
A = [1 2 3
     4 5]
