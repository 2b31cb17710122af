# Half of subject to.
# expect status: error
# expect line: 6
# expect message: subject to
# source: doc/language.md.
subject
