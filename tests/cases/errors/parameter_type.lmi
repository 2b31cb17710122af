# A variable's type on a parameter.
# expect status: error
# expect line: 6
# expect message: cannot be psd
# source: doc/language.md.
param Q : psd(n) = 1
