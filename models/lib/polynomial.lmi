# Polynomials that are given as data.

# A column with one monomial for each row of E. The row [2 0 1] stands for x(1)^2*x(3).
def terms(x, E) = vertcat(prod(x.^(E(k, :)')) for k in 1:rows(E))

# M{1} + M{2}*d + M{3}*d^2 + ...
def series(M, d) = sum(M{k}*d^(k - 1) for k in 1:length(M))
