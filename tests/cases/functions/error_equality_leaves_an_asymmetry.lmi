# The equality is of E*P, and the LMI of its transposed factor.
# expect status: error
# expect line: 8
# expect message: this LMI is not symmetric: entries (1, 2) and (2, 1) differ
# source: the algebra of the two entries.
E = [1 2; 0 1]
var P : matrix(2, 2)
E'*P >= 0
E*P == P'*E'
P + P' >= 0
