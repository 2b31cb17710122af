# A declaration without a name.
# expect status: error
# expect line: 6
# expect message: ends too soon
# source: doc/language.md.
var
