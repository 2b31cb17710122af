# expect status: feasible
# source: 3*0.1 is 0.3.
indeterminate x
3*x <= 0.3 for all x in {x <= 0.1}
