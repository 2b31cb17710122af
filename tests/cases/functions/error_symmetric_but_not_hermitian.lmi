# The equality makes a complex P symmetric, which is not Hermitian.
# expect status: error
# expect line: 8
# expect message: this LMI is not Hermitian
# source: the algebra of the two entries.
var P : complex(2, 2)
P == P.'
P >= 0
