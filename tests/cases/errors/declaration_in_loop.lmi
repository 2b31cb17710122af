# A variable declared in a loop.
# expect status: error
# expect line: 7
# expect message: var P{N}
# source: doc/language.md.
for k in 1:2
  var P : symmetric(2)
end
