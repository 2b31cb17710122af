# The best two taps are the first two of the impulse response, with the variables in B and D.
# expect status: optimal
# expect objective: 0.577350269
# source: the rest of the response is 0.5, 0.25, ..., whose squares add up to 1/3.
var b, d
minimize h2norm(tf(1, [1, -0.5], 0.1) - ss(0, b, 1, d, 0.1))
