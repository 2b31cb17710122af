# A report cannot add to the model.
# expect status: error
# expect line: 8
# expect message: a report cannot use it
# source: doc/language.md.
s = tf("s")
def above(x)
  var t
  t >= x
  return t
end
report y = above(1)
