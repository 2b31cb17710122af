# A constant LMI is checked whatever the tolerance.
# expect status: infeasible
# source: its determinant is negative.
var x
minimize x
x >= 1
[1 1.00001; 1.00001 1] >= 0
