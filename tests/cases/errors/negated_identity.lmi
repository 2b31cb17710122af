# Taken as a scalar, ~I would be 0 and not the entries off the diagonal.
# expect status: error
# expect line: 6
# expect message: write eye(n)
# source: doc/language.md.
W = ones(3) .* ~I
