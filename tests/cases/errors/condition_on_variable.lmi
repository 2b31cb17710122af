# A branch on a variable.
# expect status: error
# expect line: 7
# expect message: only constants
# source: doc/language.md.
var t
if t > 0
end
