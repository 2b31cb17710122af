# expect status: feasible
# source: a rigid body's own terms keep its energy, so what is left is a positive quadratic.
indeterminate x : vector(3)
J = [1; 2.3; 3.1]
f = [(J(2) - J(3))*x(2)*x(3); (J(3) - J(1))*x(3)*x(1); (J(1) - J(2))*x(1)*x(2)] ./ J - x
-jacobian(sum(J .* x.^2), x)*f - x'*x is sos
