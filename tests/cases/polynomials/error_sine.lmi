# expect status: error
# source: a sine is no polynomial.
# expect message: no polynomial
indeterminate x
sin(x) <= 1 for all x
