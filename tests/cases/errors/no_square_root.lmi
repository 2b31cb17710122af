# A nilpotent matrix has no root.
# expect status: error
# expect line: 6
# expect message: no principal square root
# source: doc/language.md.
R = sqrtm([0 1; 0 0])
