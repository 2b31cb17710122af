# A norm that matrices do not have.
# expect status: error
# expect line: 6
# expect message: unknown norm
# source: doc/language.md.
a = norm(eye(2), 3)
