# A lower bound on the lightest cut of a graph into equal halves, and a cut.
#
# Give each vertex a side x(i) = 1 or -1. The edges between the sides weigh x'Lx/4, where L is the graph's
# Laplacian, and the halves are equal if sum(x)^2 is 0, or 1 for an odd number of vertices. Both are
# linear in X = x x'. Forgetting that X has rank one leaves the convex problem below. It is only a bound:
# the lightest cut lies between the objective and `cut_weight`.
#
#   W        the edge weights, of any sign
#   trials   how many cuts to try; unless it is given, 200 on a small graph and fewer on a large one
#
#     lmi solve graph_bisection --graph W=graph.txt --tol 1e-3
param W : symmetric(n) example kron(eye(2), ones(3) - eye(3)) + kron([0 1; 1 0], 0.5*eye(3))
param trials : scalar = min(max(ceil(2e5 / n), 20), 200)

var X : psd(n)

L = laplacian(W)

minimize dot(L, X) / 4
subject to
  unit:     diag(X) == 1
  balanced: sum(sum(X)) == mod(n, 2)

# X = V V' gives each vertex a row of V. Project the rows on random directions, split each projection
# at its median, and keep the lightest of these cuts. The small noise breaks ties.
def project(V) = V*randn(cols(V), trials) + 1e-6*randn(n, trials)
def split(G) = 2*(G >= sort(G, 1)(floor(n/2) + 1, :)) - 1
def weights(S) = sum(S .* (L*S), 1) / 4
def lightest(S) = S(:, weights(S) == min(weights(S)))(:, 1)

report sides = lightest(split(project(gram_factor(X))))
report cut_weight = weights(sides)
report imbalance = sum(sides)

# The example's answer:
# source: two triangles with three rungs of weight 0.5. Cutting the rungs meets the bound n lambda_2(L) / 4.
# expect status: optimal
# expect objective: 1.5
# expect report cut_weight: 1.5
# expect report imbalance: 0
# tolerance: 1e-4
