# expect status: feasible
# source: Robinson's form is nowhere negative, and its product with x'x is a sum of squares.
indeterminate x, y, z
mixed = x^4*y^2 + x^2*y^4 + x^4*z^2 + x^2*z^4 + y^4*z^2 + y^2*z^4
x^6 + y^6 + z^6 - mixed + 3*x^2*y^2*z^2 >= 0 for all (x, y, z)
