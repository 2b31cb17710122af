# A constraint broken before its relation.
# expect status: error
# expect line: 8
# expect message: cannot begin with '>='
# source: doc/language.md.
var P : symmetric(2)
P
  >= 0
