# There is nothing to return from.
# expect status: error
# expect line: 7
# expect message: only in the block of a def
# source: doc/language.md.
s = tf("s")
return 3
