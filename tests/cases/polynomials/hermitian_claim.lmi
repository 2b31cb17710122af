# expect status: optimal
# expect objective: 1.41421356
# source: the eigenvalues are +-sqrt(1 + w^2).
indeterminate w
var gamma
minimize gamma
[0, 1 + 1i*w; 1 - 1i*w, 0] <= gamma*I for all w in {w^2 <= 1}
