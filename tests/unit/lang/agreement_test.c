/* A random expression is worked out three ways: by matrix arithmetic on the variables' values,
 * forwards through the graph, and from the lowered coefficients. */
#include "src/base/random.h"
#include "tests/unit/lang/models.h"

static const char *const LEAVES[] = {
    "X", "S", "D", "K", "M", "t*I*E", "diag(x)", "x*c'", "F", "blkdiag(Q, zeros(n - 4), Q)", "t*E", "G",
};

/* Each takes n×n to n×n, with one operand between its two parts. */
static const char *const UNARY[][2] = {
    {"(", ")'"},
    {"(", ").'"},
    {"-(", ")/3"},
    {"A*(", ")"},
    {"(", ")*A"},
    {"E*(", ")*E'"},
    {"Z*(", ")"},
    {"(", ")*Z"},
    {"(2 - 1i)*(", ")"},
    {"real(", ")"},
    {"imag(Z.*(", "))"},
    {"conj(", ")"},
    {"E.*(", ")"},
    {"(", ")./(2 + abs(A))"},
    {"tril(", ", -1)"},
    {"triu(tril(", ", 1), -1)"},
    {"diag(diag(", "))"},
    {"diag(diag(", ", -2)', 2)"},
    {"(", ")(p, end:-1:1)"},
    {"trace(", ")*E"},
    {"dot(Z, ", ")*eye(n)"},
    {"dot(", ", Z)*E"},
    {"reshape(vec(", ")(end:-1:1), n, n)"},
    {"kron(eye(2), (", ")(1:n/2, n/2+1:n))"},
    {"kron((", ")(1:n/2, 1:n/2), [1 0; 2i 0])"},
    {"repmat(sum(", "), n, 1)"},
    {"diag(sum(", ", 2))"},
    {"(", ") + 2*I"},
    {"(A + n*I)\\(", ")"},
    {"He(", ")"},
    {"c.*(", ")"},
    {"laplacian(", ")"},
    {"[E(1:2, 1:2), (", ")(1:2, 3:n); *, t*I]"},
    {"sum(k*E(:, k)*(", ")(k, :) for k in 1:n)"},
};

static const char *const BINARY[][3] = {
    {"(", ") + (", ")"},
    {"(", ") - (", ")"},
    {"[[(", ")(:, 1), c], x, (", ")(:, 4:n)]"},
    {"[[t, 0; (", ")(2:n, 1:2)], (", ")(:, 3:n)]"},
    {"[[x'; (", ")(2, 1:n-1), 0]; (", ")(3:n, :)]"},
    {"[(", ")(:, 1:2), (", ")(:, 3:n)]"},
    {"blkdiag((", ")(1:3, 1:2), (", ")(4:n, 3:n))"},
};

static const char DECLARATIONS[] = "A = randn(n); c = randn(n, 1)\n"
                                   "E = randn(n).*(rand(n) < 1.5/n); Z = E*1i + E'\n"
                                   "p = mod((1:n).^2, n) + 1\n"
                                   "var X : matrix(n, n); var S : symmetric(n); var D : diagonal(n)\n"
                                   "var K : skew(n); var M : symmetric(n, He(E)); var Q : symmetric(2)\n"
                                   "var x : vector(n); var t\n"
                                   "F = E; F(2, :) = x; F(n, 1) = 3; F(3:4, 3:4) = Q\n"
                                   "G = D; G(1, 1) = 0; G(1, n) = t; G(2, 3) = 1i\n";

#define PICK(random, choices) (choices)[random_below(random, sizeof(choices) / sizeof *(choices))]

static const char *random_expression(Random *random, int depth)
{
    if (depth == 0)
        return PICK(random, LEAVES);
    const char *first = random_expression(random, depth - 1);
    if (random_below(random, 4) > 0) {
        const char *const *parts = PICK(random, UNARY);
        return arena_format(test_arena, "%s%s%s", parts[0], first, parts[1]);
    }
    const char *const *parts = PICK(random, BINARY);
    return arena_format(test_arena, "%s%s%s%s%s", parts[0], first, parts[1],
                        random_expression(random, depth - 1), parts[2]);
}

static void fill(Random *random, double *values, Index count)
{
    for (Index k = 0; k < count; k++)
        values[k] = random_normal(random);
}

/* <X, F(y)> for one cone, whose block is whole. */
static double pairing(const Lowered *lowered, Index number)
{
    const Problem *problem = lowered->problem;
    const Cone *cone = &problem->cones[number];
    double sum = 0;
    for (Index entry = cone->first; entry < cone->first + cone->count; entry++) {
        Index row = problem->row[entry];
        Index place =
            cone->kind == CONE_SEMIDEFINITE ? triangle_position(cone->order, row, problem->col[entry]) : row;
        sum += entry_weight(problem, entry) * lowered->point.blocks[number].x[place] *
               slack_at(problem, entry, lowered->point.y);
    }
    return sum;
}

static double objective_at(const Lowered *lowered)
{
    double sum = 0;
    for (Index k = 0; k < problem_constraints(lowered->problem); k++)
        sum += lowered->problem->b[k] * lowered->point.y[k];
    return lowered->problem->scale * sum + lowered->problem->offset;
}

REPEATED_TEST(values_and_coefficients_agree, 300)
{
    Random random = {(uint64_t)_i};
    const char *expression = random_expression(&random, 1 + _i % 4);
    Lowered lowered = lower(arena_format(test_arena,
                                         "n = %d\n%s"
                                         "R = %s\n"
                                         "minimize real(dot(A + Z, R))\n"
                                         "equal: R == 0\n"
                                         "order: He(R) >= E + E'\n"
                                         "each: real(R) .<= 1\n"
                                         "report R\n"
                                         "report direct = %s\n"
                                         "report scale = 1 + norm(direct, \"fro\")\n"
                                         "report cost = real(dot(A + Z, direct))\n"
                                         "report pair0 = real(dot(dual(equal), direct))\n"
                                         "report pair1 = real(dot(dual(order), He(direct - E)))\n"
                                         "report pair2 = dot(dual(each), 1 - real(direct))\n"
                                         "report margin1 = lambda_min(He(direct - E))\n"
                                         "report margin2 = min(min(1 - real(direct)))\n",
                                         _i % 3 == 0 ? 6 : 20, DECLARATIONS, expression, expression));
    make_whole(&lowered.point.blocks[1]);
    fill(&random, lowered.point.y, problem_constraints(lowered.problem));
    for (Index k = 0; k < 3; k++)
        fill(&random, lowered.point.blocks[k].x, lowered.point.blocks[k].count);

    Answer result = answer(&lowered);
    const Dataset *reports = &result.reports;
    double tolerance = 1e-10 * real_named(reports, "scale");
    assert_matrices_close(&named(reports, "R")->matrix, &named(reports, "direct")->matrix, tolerance,
                          expression);
    const double differences[] = {
        objective_at(&lowered) - real_named(reports, "cost"),
        pairing(&lowered, 0) - real_named(reports, "pair0"),
        pairing(&lowered, 1) - real_named(reports, "pair1"),
        pairing(&lowered, 2) - real_named(reports, "pair2"),
        result.margins[1] - real_named(reports, "margin1"),
        result.margins[2] - real_named(reports, "margin2"),
    };
    for (size_t k = 0; k < sizeof differences / sizeof *differences; k++)
        ck_assert_msg(fabs(differences[k]) <= tolerance, "check %zu is off by %g for %s", k, differences[k],
                      expression);
}
