# A condition written as on paper.
# expect status: error
# expect line: 7
# expect message: &&
# source: doc/language.md.
k = 5
if 1 < k < 3
end
