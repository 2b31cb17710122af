# expect status: error
# expect line: 5
# expect message: move the origin
indeterminate x
(x - 1000)^12 >= 1 for all x
