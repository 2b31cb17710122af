# An undamped mode inside the band.
# expect status: error
# expect line: 7
# expect message: imaginary axis, at 2 rad/s
# source: doc/systems.md.
s = tf("s")
kyp(tf(1, [1, 1, 4, 4]), [1, 0; 0, -9], [1, 3])
