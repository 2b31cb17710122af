# expect status: error
# source: an indeterminate is not chosen.
# expect message: holds the indeterminate x
indeterminate x
minimize x^2
