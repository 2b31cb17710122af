# A negative share.
# expect status: error
# expect line: 7
# expect message: such as 0.05
# source: doc/language.md.
var x
minimize x within -1
