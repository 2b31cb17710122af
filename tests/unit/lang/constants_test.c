/* Constant expressions against their values, written out. */
#include "tests/unit/lang/models.h"

typedef struct {
    const char *before, *expression, *wanted;
} Example;

static const Example EXAMPLES[] = {
    /* Text */
    {"", "[1 -2]", "[1, -2]"},
    {"", "[1 - 2]", "-1"},
    {"", "[1-2 +3]", "[-1, 3]"},
    {"a = [1 2]", "[a (2)]", "[1, 2, 2]"},
    {"a = [1 2]", "[a(2) a(1)]", "[2, 1]"},
    {"a = [1 2]", "[a' a']", "[1, 1; 2, 2]"},
    {"", "[1 2,\n -3 4;\n]", "[1, 2; -3, 4]"},
    {"", "[1 +\n 2, 3 ... note\n 4 # more\n]", "[3, 3, 4]"},
    {"", "[2 * 3, 2 *3]", "[6, 6]"},
    {"", "[1 2 3\n * 4 5\n * * -6]", "[1, 2, 3; 2, 4, 5; 3, 5, -6]"},
    {"", "[1, *\n 2i, 3]", "[1, -2i; 2i, 3]"},
    {"x = [2 4]", "1./x", "[0.5, 0.25]"},
    {"", "[.5 1e-3 2. 1.e1 2i]", "[0.5, 0.001, 2, 10, 2i]"},
    {"γ = 2; Δ1 = 3", "−γ*Δ1 + (γ ≥ 2)", "-5"},
    {"a = 1 +\r\n 2 % sum\r", "(a\n + 1)", "4"},
    {"a = 1\n%{\na = 2\n%}", "a", "1"},
    {"L = {1, 2\n 3 -4}", "[length(L), L{end}]", "[4, -4]"},
    {"I = 5; norm = 2; pi = 3", "I*norm*pi", "30"},

    /* Precedence */
    {"", "[-2^2, 2^-1, 2^3^2, -1:1, 8/2/2, 2\\8]", "[-4, 0.5, 64, -1, 0, 1, 2, 4]"},
    {"", "[1 2].^2'", "[1; 4]"},
    {"", "[1:2+1, ~0 + 1, 1 < 2 && 2 < 1 || 1, 1 != 1]", "[1, 2, 3, 2, 1, 0]"},
    {"", "[length(0:0.1:0.3), length(1:0), 5:-2:0]", "[4, 0, 5, 3, 1]"},

    /* Block matrices */
    {"A = [1 2; 3 4]", "[A, 0; 0, 5]", "[1, 2, 0; 3, 4, 0; 0, 0, 5]"},
    {"B = [1; 2]", "[2*I, B; *, 0]", "[2, 0, 1; 0, 2, 2; 1, 2, 0]"},
    {"B = [1; 2]", "[0, B; *, -I]", "[0, 0, 1; 0, 0, 2; 1, 2, -1]"},
    {"A = [1 2; 3 4]", "[0, I; A, A]", "[0, 0, 1, 0; 0, 0, 0, 1; 1, 2, 1, 2; 3, 4, 3, 4]"},
    {"A = [1 2; 3 4]", "[A, [5; 6]; 0, [7 8]]", "[1, 2, 5; 3, 4, 6; 0, 7, 8]"},
    {"A = [1 2; 3 4]", "[0 1; A]", "[0, 1; 1, 2; 3, 4]"},
    {"x = []; x = [x, 0]; x = [x, 1]", "x", "[0, 1]"},
    {"", "[[1 2; 3 4], zeros(2, 0); zeros(0, 2), []]", "[1, 2; 3, 4]"},
    {"", "[1 2; 3 4] + (I + I)/4", "[1.5, 2; 3, 4.5]"},
    {"", "[1 2; 3 4] + 1", "[2, 3; 4, 5]"},
    {"", "ones(2) + 2.*I + I.*3 + I./4", "[6.25, 1; 1, 6.25]"},
    {"", "I/[2 0; 0 4]", "[0.5, 0; 0, 0.25]"},

    /* Indices */
    {"A = (reshape(1:210, 3, 70) + 1i)'", "[A(1, 3), A(33, 1), A(70, 2)]", "[3 - 1i, 97 - 1i, 209 - 1i]"},
    {"A = [1 2 3; 4 5 6]", "A(end, [3 1 1])", "[6, 4, 4]"},
    {"A = [1 2 3; 4 5 6]", "A(:)'", "[1, 4, 2, 5, 3, 6]"},
    {"A = [1 2 3; 4 5 6]", "A([2 3; 4 end])", "[4, 2; 5, 6]"},
    {"x = [5; 6; 7]", "x(2:min(end, 9))", "[6; 7]"},
    {"x = [5 6 7]", "[x(x > 5), x(x > 0)]", "[6, 7, 5, 6, 7]"},
    {"x = [5; 6]; m = x > 0", "[x(vec(m)), x(reshape(m, 1, 2)), x(repmat(1 > 0, 2, 1)), x(sparse(m))]",
     "[5, 5, 5, 5; 6, 6, 6, 6]"},
    {"A = [1 2; 3 4]", "[A(triu(A > 0)); A(tril(A > 0, -1)); A(diag([1 1] > 0))]", "[1; 2; 4; 3; 1; 4]"},
    {"x = [5 6]; m = x > 5; m(1) = 1 > 0; n = m; n(1) = 1; k(2) = 1 > 0", "[x(m), x(n), x(k)]",
     "[5, 6, 5, 5, 6]"},
    {"A = toeplitz([2 1 zeros(1, 48)])", "A([3 50 2], [2 2 49])", "[1, 1, 0; 0, 0, 1; 2, 2, 0]"},
    {"A = ones(2); B = A; B(1, :) = [5 6]; B(3, 3) = 7", "[A(1, 1); B(:)]", "[1; 5; 1; 0; 6; 1; 0; 0; 0; 7]"},
    {"x = []; for k in 1:3, x(end + 1) = k^2; end", "x", "[1, 4, 9]"},
    {"X(:, 1) = [1 2]; X(:, 2) = 2*X(:, 1); X(1) = 0", "X", "[0, 2; 2, 4]"},
    {"A = zeros(3); A(2:3, 2:3) = I; A(:, [3 1]) = A(:, [1 3])", "A", "[0, 0, 0; 0, 1, 0; 1, 0, 0]"},
    {"F{2} = [1 2]; F{1} = 3; G = F; F{2}(2) = 9", "[F{1}, F{2}, G{2}]", "[3, 1, 9, 1, 2]"},
    {"F{2, 2} = 5; F{1, 1} = 4", "F{2, 2} + F{1}{1}", "9"},
    {"param L = {1, 2}; M = L; M{1} = 7", "[L{1}, M{1}]", "[1, 7]"},

    /* Loops */
    {"", "sum(i*j for i in 1:3 for j in i:3 if i ~= j)", "11"},
    {"i = 7", "sum(i for i in 1:0) + sum(i for i in [1; 2]) + i", "10"},
    {"", "sum(k*[1 2] for k in 1:100000)", "[5000050000, 10000100000]"},
    {"", "[max(-k for k in 1:100000), min([k, -k] for k in 1:2)]", "[-1, 1, -2]"},
    {"", "blkdiag(k for k in 1:2) + vertcat(horzcat(j for j in 1:2) for k in 1:2)", "[2, 2; 1, 4]"},
    {"s = 0; for M in {[1 2], [3 4]}\n s = s + M\nend", "s", "[4, 6]"},
    {"s = 0; for c in [1 2; 3 4]\n s = 10*s + c\nend", "s", "[12; 34]"},
    {"W = [0 2 0; 2 0 5; 0 5 0]", "vertcat([i j w] for (i, j, w) in edges(W))", "[1, 2, 2; 2, 3, 5]"},
    {"", "length(edges([0 1; 1 0]))", "1"},
    {"a = 2\nif a == 1\n b = 1\nelseif a == 2\n b = 2\nelse\n b = 3\nend", "b", "2"},

    /* Functions */
    {"A = [1 2; 3 4]", "[trace(A), sum(A), sum(A, 2)', sum([1 2]), dot(A, I)]", "[5, 4, 6, 3, 7, 3, 5]"},
    {"", "[dot([1i 2], [1i; 3]), dot([1i 0], [1 0])]", "[7, -1i]"},
    {"", "[diag([1 2], 1), diag([1 2 3; 4 5 6; 7 8 9])]", "[0, 1, 0, 1; 0, 0, 2, 5; 0, 0, 0, 9]"},
    {"A = [1 2; 3 4]", "[tril(A), triu(A, 1), He(A)]", "[1, 0, 0, 2, 2, 5; 3, 4, 0, 0, 5, 8]"},
    {"", "[kron([1 2], [1; 3]), repmat([1 2], 2, 1)]", "[1, 2, 1, 2; 3, 6, 1, 2]"},
    {"", "[reshape(1:4, [], 2), vec([5 6])]", "[1, 3, 5; 2, 4, 6]"},
    {"z = [1+2i, 3]", "[real(z), imag(z), conj(z), (z')(1), (z.')(1)]", "[1, 3, 2, 0, 1-2i, 3, 1-2i, 1+2i]"},
    {"A = ones(2, 3); [r, c] = size(A)", "[r, c, size(A), size(A, 2), length(A), numel(A), cols(A)]",
     "[2, 3, 2, 3, 3, 3, 6, 3]"},
    {"", "[eye(2, 3), zeros(size(ones(2, 1)))]", "[1, 0, 0, 0; 0, 1, 0, 0]"},
    {"", "[linspace(0, 1, 3); toeplitz([1 2], [1 3 4])]", "[0, 0.5, 1; 1, 3, 4; 2, 1, 3]"},
    {"", "toeplitz([1 2i])", "[1, 2i; -2i, 1]"},
    {"", "full(sparse([1 1 2], [1 1 3], [2 3 4]))", "[5, 0, 0; 0, 0, 4]"},
    {"", "[sqrt(-4), abs(3+4i), exp(1i*pi), log(exp(2)), sin(pi/6), cos(0), tan(pi/4)]",
     "[2i, 5, -1, 2, 0.5, 1, 1]"},
    {"", "[sign([-2 0 3i]), round(-2.5), floor(-1.5), ceil(1.2)]", "[-1, 0, 1i, -3, -2, 2]"},
    {"", "[mod([-1 7], 3), mod(5, 0), mod(0.3, 0.1), mod(1, -3), nnz([0 1 2])]", "[2, 1, 5, 0, -2, 2]"},
    {"A = [1 2; 3 4]", "[inv(A), A^-1, A^2, A\\[5; 11]]",
     "[-2, 1, -2, 1, 7, 10, 1; 1.5, -0.5, 1.5, -0.5, 15, 22, 2]"},
    {"A = [1 2; 3 4]", "[[7 10]/A, det(A), rank(A), rank(ones(3)), [1; 1]\\[1; 3]]", "[1, 2, -2, 2, 1, 2]"},
    {"", "pinv([1 1; 1 1])", "[0.25, 0.25; 0.25, 0.25]"},
    {"", "[eig([2 1; 1 2]), eig([0 1; -1 0]), svd([0 3; -4 0])]", "[1, 1i, 4; 3, -1i, 3]"},
    {"A = [1 2; -3 1]; [V, D] = eig(A)", "V*D/V", "[1, 2; -3, 1]"},
    {"[U, S, V] = svd([1 2 3; 4 5 6]); [~, T, ~] = svd([1 2 3; 4 5 6])", "U*T*V'", "[1, 2, 3; 4, 5, 6]"},
    {"", "[chol([4 2; 2 10]), sqrtm([5 4; 4 5]), [5 4; 4 5]^0.5]", "[2, 1, 2, 1, 2, 1; 0, 3, 1, 2, 1, 2]"},
    {"", "[expm([0 1; 0 0]), sqrtm([1 4; 0 9])]", "[1, 1, 1, 1; 0, 1, 0, 3]"},
    {"N = null([1 1]); R = orth([3 6; 4 8])", "[N*N', R*R']",
     "[0.5, -0.5, 0.36, 0.48; -0.5, 0.5, 0.48, 0.64]"},
    {"A = [1 5; 3 -2]", "[max(A), min(A, [], 2)', max(min(A, 2)), max([2 3i])]", "[3, 5, 1, -2, 2, 2, 3i]"},
    {"", "[max(-eye(20))(1), min(max(eye(20)))]", "[0, 1]"},
    {"x = [3 -4]", "[norm(x), norm(x, 1), norm(x, inf), sum_squares(x), geomean([2 8])]", "[5, 7, 4, 25, 4]"},
    {"A = [1 -2; 0 2]", "[norm(A, 1), norm(A, inf), norm(A, \"fro\"), norm([0 3; 4 0])]", "[4, 3, 3, 4]"},
    {"A = [2 1; 1 2]", "[lambda_max(A), lambda_min(A), exp(logdet(A)), nuclear_norm(A), quad_form([1 2], A)]",
     "[3, 1, 3, 4, 14]"},
    {"W = [0 2 0; 2 0 0; 0 0 0]", "[laplacian(W), complement(W)]",
     "[2, -2, 0, 0, 0, 1; -2, 2, 0, 0, 0, 1; 0, 0, 0, 1, 1, 0]"},
    {"u = rand(1, 4000); g = randn(4000, 1)", "round([4*sum(u), sum(g), 4*g'*g]/2000)", "[4, 0, 8]"},

    /* Lines, angles and spectra */
    {"A = [1 2; 3 0]", "[prod(A), prod(A, 2)', prod([]), mean(A), mean([1 2 6])]",
     "[3, 0, 2, 0, 1, 2, 1, 3]"},
    {"A = [1 2; 3 4]", "[cumsum(A), cumsum(A, 2), cumprod(A)]", "[1, 2, 1, 3, 1, 2; 4, 6, 3, 7, 3, 8]"},
    {"", "[diff([1 4 9]), diff([1 2; 4 8]), size(diff(5))]", "[3, 5, 3, 6, 0, 0]"},
    {"A = [1 0 0; 2 3 0]", "[any(A), all(A), any(A, 2)', any([]), all([])]",
     "[1, 1, 0, 1, 0, 0, 1, 1, 0, 1]"},
    {"x = [5 6 7]", "x(any([0 1 1; 0 0 1]))", "[6, 7]"},
    {"[s, k] = sort([2 0 2 -1], \"descend\")", "[s; k]", "[2, 2, 0, -1; 1, 3, 2, 4]"},
    {"A = [0 5; 6 7]", "[find(A)', find([0 1 1], 1), size(find([0 0])), size(find(0))]",
     "[2, 3, 4, 2, 1, 0, 0, 0]"},
    {"[i, j, v] = find([0 5; 6 0])", "[i, j, v]", "[2, 1, 6; 1, 2, 5]"},
    {"A = [3 1; 2 4]", "[sort(A), sort(A, 2), sort(A, 2, \"descend\")]",
     "[2, 1, 1, 3, 3, 1; 3, 4, 2, 4, 4, 2]"},
    {"[s, k] = sort([2, 0/0, 1])", "[k, sort([-2, 1i, -1i, -1])]", "[3, 1, 2, -1i, 1i, -1, -2]"},
    {"", "[isempty([]), isempty(zeros(2, 0)), isempty(0), isempty({}), isempty({1})]", "[1, 1, 0, 1, 0]"},
    {"", "[log10(1000), log2(0.25), log10(-1)*log(10)/pi, logspace(0, 2, 3)]", "[3, -2, 1i, 1, 10, 100]"},
    {"", "[angle([-1, 1i, 0]), atan2([1 0], -1), atan(1), asin(0.5), acos(0)]/pi",
     "[1, 1/2, 0, 3/4, 1, 1/4, 1/6, 1/2]"},
    {"x = log(2)", "[sinh(x), cosh(x), tanh(x), cos(acos(2))]", "[3/4, 5/4, 3/5, 2]"},
    {"", "[cond([3 0; 0 -0.5]), 1/cond([1 0; 0 0]), cond([])]", "[6, 0, 0]"},
    {"X = [1 2 0; 2 4 0; 0 0 9]; V = gram_factor(X)", "[V*V'; size(V), cols(gram_factor(zeros(2)))]",
     "[X; 3, 2, 0]"},

    /* Design checks */
    {"A = [1 2; 3 4]", "[ctrb(A, [1; 0]), obsv(A, [0 1])]", "[1, 1, 0, 1; 0, 3, 3, 4]"},
    {"", "lyap([-1 1; 0 -2], I)", "[7 1; 1 3]/12"},
    {"", "[lyap(-1 + 5i, 4), dlyap(0.5i, 3), lyap(1, 2)]", "[2, 4, -1]"},
    {"", "dlyap([0 1; 0 0], [1 2; 3 4])", "[5, 2; 3, 4]"},
    {"", "lyap(diag([-1e-9, -1e9]), I) .* [1e-9; 1e9]", "[0.5, 0; 0, 0.5]"},
    {"[X, p, G] = care([0 1; 0 0], [0; 1], I, 1); r = sqrt(3)", "[X; G; real(p')]",
     "[r, 1; 1, r; 1, r; -r/2, -r/2]"},
    {"", "[care(1, 1, 0, 1), care(-1, 1, 0, 1), care(0, 1, 4, 1, 1), care(-5, 1, 9, -1)]", "[2, 0, 1, 1]"},
    {"", "[care(-2, zeros(1, 0), 4, []), dare(0.5, zeros(1, 0), 3, [])]", "[1, 4]"},
    {"", "dare([0 1; 0 0], [0; 1], I, 1)", "[1, 0; 0, 2]"},
    {"", "[dare(1, 1, 1, 1), dare(2, 1, 3, 0), dare(2, 1, 0, 1)]", "[(1 + sqrt(5))/2, 3, 3]"},
    {"[g, w] = hinfnorm(-0.5, 1, 1, 0, 0.1)", "[g, w/pi, hinfnorm(-2, 1, 1), hinfnorm(-1, 1, -1, 2)]",
     "[2, 10, 0.5, 2]"},
    {"", "[h2norm(-2, 2, 3), h2norm(0.6, 1, 4, 1), h2norm(0.6, 1, 4, 12, 1), 1/h2norm(-1, 1, 1, 1, 0)]",
     "[3, 5, 13, 0]"},
    {"A = diag([-1, 1]); b = [1; 0]",
     "1 ./ [hinfnorm(A, b, b', 0), h2norm(A, b, b'), hinfnorm(1, 1, 1, 0, 1)]", "[0, 0, 0]"},
    {"A = diag([-1, -2])",
     "[hinfnorm(A, [1; 0], [0 1], 0), h2norm(A, [1; 0], [0 1]), hinfnorm(A, zeros(2, 0), I, [])]",
     "[0, 0, 0]"},
    {"",
     "[hinfnorm([], [], [], [3 4]), hinfnorm([], [], [], -2), h2norm([], [], []), numel(lyap([], [])), "
     "numel(care([], [], [], []))]",
     "[5, 2, 0, 0, 0]"},
    {"[F, G] = c2d([0 1; 0 0], [0; 1e12], 2)", "[F, G/1e12]", "[1, 2, 2; 0, 1, 2]"},

    /* Constant diagonals, and subsystems */
    {"", "[hankel([1 2 3]), hankel([1; 2; 3], [9 4i])]", "[1, 2, 3, 1, 2; 2, 3, 0, 2, 3; 3, 0, 0, 3, 4i]"},
    {"", "[hankel(5), hankel(1, [1 2]), size(hankel([])), size(toeplitz([1 2], []))]",
     "[5, 1, 2, 0, 0, 2, 0]"},
    {"A = [1 2i; 3 4]; B = reshape(1:9, 3, 3); C = [0 1; 1i 2]; X = kron(A, kron(B, C))",
     "partial_trace(X, [2 3 2], 2) - 15*kron(A, C)", "zeros(4)"},
    {"A = [1 2i; 3 4]; B = reshape(1:9, 3, 3)",
     "[partial_trace(kron(A, B), [2 3], 1), partial_trace(kron(B, A), [3; 2], 2)]", "5*[B, B]"},
    {"A = [1 2i; 3 4]; B = reshape(1:9, 3, 3)", "partial_transpose(kron(A, kron(B, A)), [2 3 2], 2)",
     "kron(A, kron(B.', A))"},
    {"A = [1 2i; 3 4]",
     "[partial_transpose(A, 2, 1), partial_transpose(A, [1 2], 1), partial_trace(A, [2 1], 2)]",
     "[A.', A, A]"},

    /* Pencils, and the factorizations that are unique only up to signs */
    {"", "[eig([2 1; 1 2], [2 0; 0 2]), eig([0 1; -1 0], 2*I), eig([2 1i; -1i 2], [2 -1i; 1i 2])]",
     "[0.5, 0.5i, 1/3; 1.5, -0.5i, 3]"},
    {"", "sort(1./eig([1 2; 3 4], [1 0; 0 0]))", "[-2; 0]"},
    {"", "sort(abs(1./eig([1i 2; 3 4], [1 0; 0 0])))", "[0; 1/abs(1i - 1.5)]"},
    {"v = [0.1; 0.7]", "min(abs(eig([2 0; 0 1], v*v')))", "1/(0.01/2 + 0.49)"},
    {"A = [1 2 0; -3 1 1; 0 1 5]; E = [2 1 0; 0 1 0; 1 0 3]; [V, D] = eig(A, E)", "E*V*D/V", "A"},
    {"A = [1 2; -3 1]; E = [2 1i; 0 1]; [V, D] = eig(A, E)", "E*V*D/V", "A"},
    {"A = [1 2; 2 -3]; E = [2 1i; -1i 1]; [V, D] = eig(A, E)", "[V'*E*V, V'*A*V]", "[eye(2), D]"},
    {"A = [1 2; 3 4; 5 6]; [Q, R] = qr(A)", "[Q*R, Q'*Q, tril(R, -1), qr(A)]", "[A, eye(3), zeros(3, 2), R]"},
    {"A = [1 2i; 3 4; 5 6]; [Q, R] = qr(A, \"econ\")", "[Q*R; Q'*Q]", "[A; eye(2)]"},
    {"A = [1 0 2; 0 5i 2]; [Q, R, P] = qr(A)", "[Q*R*P'; P]", "[A; 0 0 1; 1 0 0; 0 1 0]"},
    {"A = [1 2; 3 4; 5 6]; [Q, R, p] = qr(A, 0)", "[Q*R; p; size(R)]", "[A(:, [2 1]); 2 1; 2 2]"},
    {"[Q, R] = qr(zeros(2, 0))", "[Q; size(R)]", "[1, 0; 0, 1; 2, 0]"},
    {"A = [1 2; -3 4]; [U, T] = schur(A)", "[U*T*U', U'*U, imag(T), diag(schur(A))]",
     "[A, eye(2), zeros(2), [2.5; 2.5]]"},
    {"A = [1 2; -3 4]; [U, T] = schur(A, \"complex\")", "[U*T*U', tril(T, -1)]", "[A, zeros(2)]"},
    {"A = [3 1 1; 0 0.5 1; 0 0 -2]", "[diag(schur(A)), diag(schur(A, \"a\")), diag(schur(A*1i, \"d\"))]",
     "[3, -2, 0.5i; 0.5, 3, 3i; -2, 0.5, -2i]"},

    /* Vectors of coefficients, and counting */
    {"", "[conv([1 2 3], [1; 1]), conv([1 1i], [1 -1i]), conv(2, 3)]", "[1, 3, 5, 3, 1, 0, 1, 6]"},
    {"", "[conv([1 2], [1; 2]), conv([1; 2; 3], [1 1], \"same\")]", "[1, 3; 4, 5; 4, 3]"},
    {"", "[conv([1 2 3], [1 1], \"valid\"), size(conv([1 2], [1 1 1], \"valid\")), size(conv([], 1))]",
     "[3, 5, 1, 0, 0, 0]"},
    {"", "[polyval([1 -2 3], [0 1i; 2 -1]), polyval(4, ones(2)), polyval([], ones(2))]",
     "[3, 2 - 2i, 4, 4, 0, 0; 3, 6, 4, 4, 0, 0]"},
    {"", "[sort(roots([0 1 -3 2 0])); roots([2i 4]); roots([1 0 4])]", "[0; 1; 2; 2i; 2i; -2i]"},
    {"", "[size(roots(3)), size(roots([0 0])), roots([1e-320 1 1]), roots([5 0])]", "[0, 1, 0, 0, -1, 0]"},
    {"", "[poly([1 2; 3 4]), poly([1; 2]), poly([]), poly(1i)]", "[1, -5, -2, 1, -3, 2, 1, 1, -1i]"},
    {"", "[nnz(imag(poly([0.1+0.7i, 0.3, 1/3+1i, 0.1-0.7i, 1/3-1i]))), poly([1i 1i -1i])]",
     "[0, 1, -1i, 1, -1i]"},
    {"", "[factorial([0 1 5]), factorial(20) - prod(1:20), 1/factorial(171)]", "[1, 1, 120, 0, 0]"},
    {"", "[nchoosek(5, 0), nchoosek(5, 2), nchoosek(56, 28) - 7648690600760440, 1/nchoosek(1e9, 5e8)]",
     "[1, 10, 0, 0]"},
    {"", "nchoosek([1; 2; 3; 4i], 3)", "[1, 2, 3; 1, 2, 4i; 1, 3, 4i; 2, 3, 4i]"},
    {"", "[size(nchoosek(1:3, 0)), size(nchoosek(1:3, 4))]", "[1, 0, 0, 4]"},
};

REPEATED_TEST(an_expression_has_its_value, sizeof EXAMPLES / sizeof *EXAMPLES)
{
    const Example *example = &EXAMPLES[_i];
    Lowered lowered = lower(arena_format(test_arena, "%s\nvalue = %s\nreport value\nreport wanted = %s",
                                         example->before, example->expression, example->wanted));
    Answer result = answer(&lowered);
    assert_matrices_close(&named(&result.reports, "value")->matrix, &named(&result.reports, "wanted")->matrix,
                          1e-13, example->expression);
}

TEST(a_literal_is_stored_by_columns)
{
    Lowered lowered = lower("\xEF\xBB\xBFreport A = [1, -2i; 3.5, 4]\r\n");
    Answer result = answer(&lowered);
    Matrix wanted = {.rows = 2, .cols = 2, .re = (double[]){1, 3.5, 0, 4}, .im = (double[]){0, 0, -2, 0}};
    assert_matrices_close(&named(&result.reports, "A")->matrix, &wanted, 0, "A");
}

TEST(mostly_zero_constants_stay_sparse)
{
    Lowered lowered = lower("n = 50000\n"
                            "T = toeplitz([2, -1, zeros(1, n - 2)])\n"
                            "A = kron(T, [1 0; 0 2]) + I\n"
                            "A(1, end) = 1\n"
                            "report B = blkdiag(A'*inv(2*eye(2*n)), 1) .* 3");
    Answer result = answer(&lowered);
    const Matrix *b = &named(&result.reports, "B")->matrix;
    ck_assert_int_eq(matrix_stored(b), 2 * (3 * 50000 - 2) + 2);
    ck_assert_double_eq(creal(matrix_at(b, 1, 1)), 7.5);
}
