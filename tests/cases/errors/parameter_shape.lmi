# Data that do not fit a size bound before.
# expect status: error
# expect line: 7
# expect message: here 2×2
# source: doc/language.md.
param A : matrix(n, n) = [0 1; 2 3]
param B : matrix(n, m) = [0 1]
