# The choices would not fit in memory.
# expect status: error
# expect line: 6
# expect message: too many to list
# source: doc/functions.md.
v = nchoosek(1:100, 50)
