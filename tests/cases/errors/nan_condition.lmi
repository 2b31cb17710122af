# A condition on NaN.
# expect status: error
# expect line: 6
# expect message: NaN
# source: doc/language.md.
if 0/0 > 1
end
