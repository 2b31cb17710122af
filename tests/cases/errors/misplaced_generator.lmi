# A generator in a function that takes none.
# expect status: error
# expect line: 6
# expect message: generator can stand only
# source: doc/language.md.
a = trace(k for k in 1:2)
