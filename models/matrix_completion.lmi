# Fill in the missing entries of a matrix so that its rank is low.
#
# The least rank is hard to find, so the sum of the singular values stands in for it. That is the least
# trace(Z)/2 of a semidefinite Z = [U, X; X', V] (Fazel). The sum is minimized exactly, but the rank need
# not be the least. A matrix of low rank whose singular vectors are spread out is very likely recovered
# from enough entries at random places (Candes and Recht). A matrix of over 25 million entries is reported
# as two factors.
#
#   M       the matrix; entries that are not known are ignored
#   known   nonzero where the entry is known; unless it is given, where M is not zero
#
#     lmi solve matrix_completion --data M=ratings.csv --data known=mask.csv
param M : matrix(m, n) example [0 2 2 1; 2 0 2 1; 2 2 0 1; 3 3 3 0]
param known : matrix(m, n) = M ~= 0

var Z : psd(m + n)

X = Z(1:m, m+1:end)

minimize trace(Z) / 2
subject to
  given: (known ~= 0) .* (X - M) == 0

if m*n <= 25e6
  report completed = X
else  # too large to form: it is left*right'
  report left = gram_factor(Z)(1:m, :)
  report right = gram_factor(Z)(m+1:end, :)
end
# At the optimum they are half the eigenvalues of Z, which its factor gives without forming X.
report singular_values = [svd(gram_factor(Z)).^2 / 2; zeros(m + n, 1)](1:min(m, n))
report numerical_rank = nnz(singular_values > 1e-3 * singular_values(1))

# The example's answer:
# source: singular value thresholding, by Douglas-Rachford steps, finds [1; 1; 1; 1.5] * [2 2 2 1].
# expect status: optimal
# expect objective: 8.26135582
# expect report numerical_rank: 1
# tolerance: 1e-4
