# A path without quotes.
# expect status: error
# expect line: 7
# expect message: not a string
# source: doc/language.md.
plant = 1
A = load(plant)
