# One end too many.
# expect status: error
# expect line: 7
# expect message: closes no
# source: doc/language.md.
a = 1
end
