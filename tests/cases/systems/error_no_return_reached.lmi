# The only return is not reached.
# expect status: error
# expect line: 7
# expect message: without a return
# source: doc/language.md.
s = tf("s")
def root(x)
  if x >= 0
    return sqrt(x)
  end
end
y = root(-1)
