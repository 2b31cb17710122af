# A definition is refused.
# expect status: error
# expect line: 6
# expect message: 'def' is not available
# source: doc/language.md.
def twice(x) = 2*x
