# A gap in a list is read.
# expect status: error
# expect line: 7
# expect message: has not been assigned
# source: doc/language.md.
F{2} = 1
a = F{1}
