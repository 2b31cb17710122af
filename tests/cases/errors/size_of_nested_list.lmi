# In Octave this loop would make two passes.
# expect status: error
# expect line: 7
# expect message: length(P{1})
# source: doc/language.md.
var P{2, 3}
for i in 1:size(P, 1)
  P{i, 1} >= 0
end
