# Loops that are long only together.
# expect status: error
# expect line: 7
# expect message: passes
# source: doc/language.md.
for i in 1:10000
  for j in 1:49999000
  end
end
