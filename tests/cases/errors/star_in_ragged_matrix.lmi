# A star with no mirrored block.
# expect status: error
# expect line: 7
# expect message: as many blocks
# source: doc/language.md.
var P : symmetric(2)
M = [P, P, P; *, P, P]
