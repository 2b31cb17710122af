# Multiplied out, the constant is about 1e18 - 1.
# expect status: infeasible or inaccurate
# source: it fails at x = 1000.1.
indeterminate x
(x - 1000.1)^6 >= 1 for all x
