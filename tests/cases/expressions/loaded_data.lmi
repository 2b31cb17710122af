# load and graph read files beside the model.
# source: the sizes and the edge count are those written in the two files.
# expect status: feasible
# expect report order: 2
# expect report links: 9
A = load("../files/mat_missing_name.mat", "A")
W = graph("../files/graph_gset.txt")
report order = rows(A)
report links = length(edges(W))
