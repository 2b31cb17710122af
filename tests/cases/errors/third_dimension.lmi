# A sum along a third dimension.
# expect status: error
# expect line: 6
# expect message: 1 or 2
# source: doc/language.md.
s = sum(ones(2), 3)
