# One bracket too many.
# expect status: error
# expect line: 6
# expect message: ')' has no '('
# source: doc/language.md.
a = (1 + 2))
