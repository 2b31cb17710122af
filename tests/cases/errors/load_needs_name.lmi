# A file of several values is loaded without a name.
# expect status: error
# expect line: 6
# expect message: say which value
# source: doc/language.md.
A = load("../files/mat_missing_name.mat")
