# factorial is not the gamma function.
# expect status: error
# expect line: 6
# expect message: not negative, and not 0.5
# source: doc/functions.md.
v = factorial([1 0.5])
