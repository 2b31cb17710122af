# Under maximize too, an equality's multiplier is the derivative of the optimal value.
# source: the value is dot(C, B) for P == B, so the multiplier is the symmetric part of C.
# expect status: optimal
# expect objective: 9
# expect report m12: 2
# expect report m22: 3
# tolerance: 1e-3
var P : symmetric(2)
maximize dot([2 4; 0 3], P)
fix: P == [1 1; 1 1]
report m12 = dual(fix)(1, 2)
report m22 = dual(fix)(2, 2)
