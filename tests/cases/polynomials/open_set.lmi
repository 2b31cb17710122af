# expect status: feasible
# source: the boundary is not in the set.
indeterminate x
x > 0 for all x in {x > 0}
