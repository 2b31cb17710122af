# A dense constant of eight terabytes.
# expect status: error
# expect line: 6
# expect message: too large
# source: doc/language.md.
A = ones(1e6, 1e6)
