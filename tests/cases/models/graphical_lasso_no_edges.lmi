# A penalty above every covariance leaves no edge.
# input: graphical_lasso
# args: --set 'S=[2 0.5; 0.5 4]' --set penalty=0.6
# source: X is the inverse of the diagonal of S, so the value is -log(8) - 2.
# expect status: optimal
# expect objective: -4.07944154
