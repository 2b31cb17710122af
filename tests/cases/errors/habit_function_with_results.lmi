# expect status: error
# expect line: 6
# expect message: return (A, B)
var X : symmetric(2)
var x
def [A, B] = f(a)
  A = a
  B = a
end
