# A list put inside itself over and over.
# expect status: error
# expect line: 8
# expect message: nested too deeply
# source: doc/language.md.
L = {}
for k in 1:1000
  L = {L}
end
