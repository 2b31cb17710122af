# source: the nearest entry to 2 is 1.
# args: --method lowrank
# expect status: optimal
# expect objective: 1.41421356
var X : psd(5)
diag(X) == 1
minimize norm([X(1, 2); X(3, 4)] - 2)
