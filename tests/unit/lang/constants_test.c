/* Constant expressions against values worked out by hand. */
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
