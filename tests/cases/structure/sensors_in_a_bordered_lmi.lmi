# Most entries of Y stand only in the LMI, and get no unknown.
# expect status: optimal
# expect report error: < 1e-3
# expect report far: < 1e-3
# source: three anchors fix each point in the plane, and then Y is X'X.
n = 24
Z = rand(2, n)
anchors = [0, 1, 0; 0, 0, 1]
var X : matrix(2, n)
var Y : symmetric(n)
minimize trace(Y)
[eye(2), X; X', Y] >= 0
for k in 1:n
  for a in 1:3
    Y(k, k) - 2*anchors(:, a)'*X(:, k) + norm(anchors(:, a))^2 == norm(Z(:, k) - anchors(:, a))^2
  end
end
report error = norm(X - Z)
report far = abs(Y(1, n) - Z(:, 1)'*Z(:, n))
