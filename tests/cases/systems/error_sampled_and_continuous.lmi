# A sampled controller on a continuous plant.
# expect status: error
# expect line: 7
# expect message: c2d samples
# source: doc/systems.md.
s = tf("s")
T = feedback(1/s, tf(1, [1, -0.5], 0.1))
