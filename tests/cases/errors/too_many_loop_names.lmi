# Four names for an edge.
# expect status: error
# expect line: 6
# expect message: has 3 parts
# source: doc/language.md.
for (i, j, w, c) in edges([0 1; 1 0])
end
