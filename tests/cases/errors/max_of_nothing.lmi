# The largest of no values.
# expect status: error
# expect line: 6
# expect message: of nothing
# source: doc/language.md.
a = max(k for k in 1:0)
