# A loop that would run for years.
# expect status: error
# expect line: 6
# expect message: range has more than
# source: doc/language.md.
for i in 1:1e15
end
