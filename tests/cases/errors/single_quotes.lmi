# A string in single quotes.
# expect status: error
# expect line: 6
# expect message: double quotes
# source: doc/language.md.
A = load('plant.mat')
