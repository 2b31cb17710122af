# As in Octave, k may not exceed n.
# expect status: error
# expect line: 6
# expect message: cannot choose 7 of 5
# source: doc/functions.md.
v = nchoosek(5, 7)
