# Two operators in a row.
# expect status: error
# expect line: 6
# expect message: unexpected '*'
# source: doc/language.md.
a = 2* *3
