# expect status: error
# source: a cubic is negative somewhere.
# expect message: odd degree
indeterminate x
x^3 + 1 is sos
