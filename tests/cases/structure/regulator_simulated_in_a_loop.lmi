# Each state is a sum of all earlier inputs, and the cost has a square for each step.
# expect status: optimal
# expect report ratio: 1
# source: over so long a horizon the cost is that of Riccati's equation.
N = 400
A = [1, 0.5; 0, 1]
B = [0.125; 0.5]
x0 = [1; -2]
var u : vector(N)
x = x0
cost = 0
for k in 1:N
  cost = cost + sum_squares(x) + u(k)^2
  x = A*x + B*u(k)
end
minimize cost
report ratio = cost/(x0'*dare(A, B, eye(2), 1)*x0)
