# A parameter with a NaN.
# expect status: error
# expect line: 6
# expect message: A(1, 2) is NaN
# source: doc/language.md.
param A = [1, 0/0]
