# A root of an unsymmetric matrix by ^.
# expect status: error
# expect line: 6
# expect message: sqrtm
# source: doc/language.md.
R = [1 2; 0 3]^0.5
