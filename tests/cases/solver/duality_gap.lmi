# Any violation of z <= 0 lets the value fall to -1.
# expect status: optimal or inaccurate
# expect objective: 0
# source: z = 0 forces x = 0.
var x, y, z
minimize x
z <= 0
[z, x, 0; x, y, 0; 0, 0, x + 1] >= 0
