# Complex numbers have no order.
# expect status: error
# expect line: 6
# expect message: is complex
# source: doc/language.md.
a = 1i < 2
