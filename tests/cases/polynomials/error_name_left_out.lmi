# expect status: error
# source: y is not named.
# expect message: leaves out y
indeterminate x, y
x + y >= 0 for all x
