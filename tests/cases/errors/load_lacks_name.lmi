# A file lacks the name asked for.
# expect status: error
# expect line: 6
# expect message: Bdist
# source: doc/language.md.
B = load("../files/mat_missing_name.mat", "Bw")
