# A block comment that never ends.
# expect status: error
# expect line: 7
# expect message: block comment
# source: doc/language.md.
%{
a = 1
