# Around the middle of the interval, the 1 is lost in the rounding of the coefficients.
# expect status: infeasible
# source: it fails at x = 0.
indeterminate x
0.1*x^6 >= 1 for all x in {0 <= x <= 1000}
