# expect status: infeasible or inaccurate
# source: it is negative at x = 1000.
indeterminate x
(x - 1000)^6 - 1 is sos
