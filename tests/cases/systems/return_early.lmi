# A return inside a loop and a branch, in a recursion, in a report, and beside a label.
# expect status: optimal
# expect objective: 8
# expect report found: 3
# expect report six: 6
# expect report largest: 5
# expect report price: 2
# source: by hand.
def first_above(x, level)
  for k in 1:length(x)
    if x(k) > level
      return k
    end
  end
  return -1
end
def product_to(n)
  if n == 0
    return (1)
  end
  return (n - 1 + 1)*product_to(n - 1)
end
def spectrum(A)
  return eig(A)
end
def above(x)
  var t
  t >= x
  return t
end
var y
minimize 2*y
bound: y >= above(4)
report found = first_above([1, 4, 9, 16], y + 1)
report six = product_to(3)
report [~, D] = spectrum(diag([5, 2]))
report largest = D(2, 2)
report price = dual(bound)
