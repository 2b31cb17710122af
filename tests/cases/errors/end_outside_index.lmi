# end as a size.
# expect status: error
# expect line: 6
# expect message: only in an index
# source: doc/language.md.
A = zeros(end)
