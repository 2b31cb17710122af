# Two reports of one name.
# expect status: error
# expect line: 7
# expect message: already reported
# source: doc/language.md.
report a = 1
report a = 2
