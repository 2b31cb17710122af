# Three values for two places.
# expect status: error
# expect line: 7
# expect message: 1×2 part of W
# source: doc/language.md.
W = zeros(2)
W(1, :) = [1 2 3]
