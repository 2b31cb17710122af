# expect status: error
# expect line: 7
# expect message: no while loop
var X : symmetric(2)
var x
k = 1
while k < 3
  k = k + 1
end
