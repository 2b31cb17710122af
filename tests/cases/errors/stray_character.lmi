# A character that the language does not use.
# expect status: error
# expect line: 6
# expect message: unexpected character '@'
# source: doc/language.md.
a = 2 @ 3
