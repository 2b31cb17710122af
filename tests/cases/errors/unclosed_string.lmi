# A string without its closing quote.
# expect status: error
# expect line: 6
# expect message: closing quote
# source: doc/language.md.
A = load("plant.mat)
