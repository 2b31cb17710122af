# A function used as a value.
# expect status: error
# expect line: 6
# expect message: is a function
# source: doc/language.md.
a = 2*trace
