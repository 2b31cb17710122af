# A string is added to a number.
# expect status: error
# expect line: 6
# expect message: not a number or matrix
# source: doc/language.md.
a = "1" + 1
