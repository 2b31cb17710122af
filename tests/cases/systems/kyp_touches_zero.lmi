# The real part is positive except at frequency 0, and the inequality is strict.
# expect status: infeasible
# source: the gain at 0 is 0.
kyp(tf([1, 0], [1, 1]), [0, -1; -1, 0])
