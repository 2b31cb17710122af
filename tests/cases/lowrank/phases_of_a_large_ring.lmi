# Each edge of a ring asks for a turn that the others contradict by one radian in all.
# source: the best vectors share that radian equally, which gives n cos(1/n).
# args: --tol 1e-7
# expect status: optimal
# expect objective: 600.999168
# expect report turn: 0.298336
# expect report far: 1
# expect report length: 1
# tolerance: 1e-3
n = 601
var W : hermitian(n)
W >= 0
diag(W) == 1
angles = [0.3*ones(n - 1, 1); 1 - 0.3*(n - 1)]
maximize real(sum(exp(-1i*angles(k)) * W(k, mod(k, n) + 1) for k in 1:n))
report turn = angle(gram_factor(W)(1, :) * gram_factor(W)(2, :)')
report far = abs(W(1, 3))
report length = norm(gram_factor(W)(n, :))
