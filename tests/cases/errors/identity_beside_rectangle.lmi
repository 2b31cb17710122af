# I added to a rectangle.
# expect status: error
# expect line: 6
# expect message: I is square
# source: doc/language.md.
A = ones(2, 3) + I
