# A file that is not there.
# expect status: error
# expect line: 6
# expect message: absent.mat
# source: doc/language.md.
A = load("absent.mat", "A")
