# The graphical lasso: a sparse inverse of a covariance matrix.
#
#   S        the sample covariance
#   penalty  the weight on the entries beside the diagonal; more of it gives fewer edges
#
# Maximize the Gaussian log-likelihood of the precision matrix X, less that penalty. Where X(i, j) is zero,
# quantities i and j are independent once all the others are known. `partial_correlation` shows the graph:
# a missing edge is zero there to the tolerance.
#
#     lmi solve graphical_lasso --data S=covariance.csv --set penalty=0.1
param S : symmetric(n) example [2 0.8 0.1; 0.8 1 0.5; 0.1 0.5 1.5]
param penalty : scalar = 0.2

var X : symmetric(n)

maximize logdet(X) - dot(S, X) - 2*penalty*sum(sum(abs(tril(X, -1))))

report covariance = inv(X)
report partial_correlation = 2*I - X ./ sqrt(diag(X)*diag(X)')

# The example's answer:
# source: inv(X) is S with 0.6 and 0.3 beside the diagonal and 0.18 in the corner, so the value is -log(1.64*1.41) - 3.
# expect status: optimal
# expect objective: -3.83828595
