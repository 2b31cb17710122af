# Two operators in a row, by a Python habit.
# expect status: error
# expect line: 6
# expect message: unexpected '*'
# source: doc/language.md.
a = 2**3
