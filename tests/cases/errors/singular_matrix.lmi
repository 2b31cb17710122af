# The inverse of a singular constant.
# expect status: error
# expect line: 6
# expect message: singular
# source: doc/language.md.
A = inv([1 2; 2 4])
