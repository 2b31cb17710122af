# Without a penalty it is the maximum likelihood.
# input: graphical_lasso
# args: --set 'S=[2 1; 1 4]' --set penalty=0
# source: X is the inverse of S, so the value is -log(7) - 2.
# expect status: optimal
# expect objective: -3.94591015
