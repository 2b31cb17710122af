/* Random interconnections, written as models. Beside each, the same arithmetic is done on its parts'
 * responses at a few frequencies, which the test finds from their coefficients. */
#include "src/base/random.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/factor.h"
#include "tests/unit/lang/models.h"

enum { SEEDS = 150, DEPTH = 3, POINTS = 3 };
#define PERIOD 0.25
#define TEXT(...) arena_format(test_arena, __VA_ARGS__)

static const double FREQUENCIES[POINTS] = {0.3, 1.7, 6};

typedef struct {
    const char *text;
    Matrix at[POINTS];
} Part;

typedef struct {
    Random random;
    double period;
    bool is_plain; /* it has no improper part */
} Maker;

static Scalar point_of(const Maker *maker, int k)
{
    return maker->period == 0 ? scalar_of(0, FREQUENCIES[k]) : cexp(scalar_of(0, FREQUENCIES[k] * PERIOD));
}

static Index below(Maker *maker, Index limit)
{
    return random_below(&maker->random, limit);
}

static Matrix number(Scalar value)
{
    Matrix m;
    ASSERT_OK(matrix_filled(test_arena, 1, 1, value, &m));
    return m;
}

static Matrix product(Matrix a, Matrix b)
{
    if (matrix_size(&a) == 1 || matrix_size(&b) == 1)
        ASSERT_OK(matrix_kron(test_arena, &a, &b, &a));
    else
        ASSERT_OK(matrix_multiply(test_arena, &a, &b, &a));
    return a;
}

/* (shift I + A)⁻¹ */
static Matrix shifted_inverse(Scalar shift, Matrix a)
{
    bool singular = false;
    ASSERT_OK(matrix_shift(test_arena, &a, shift, &a));
    ASSERT_OK(matrix_inverse(test_arena, &a, &a, &singular));
    ck_assert(!singular);
    return a;
}

static Matrix combined(Matrix a, BinaryFunction f, Matrix b)
{
    ASSERT_OK(matrix_zip(test_arena, &a, &b, f, &a));
    return a;
}

static Matrix block_of(Matrix a, Index row, Index col, Index rows, Index cols)
{
    ASSERT_OK(
        matrix_select(test_arena, &a, &(Selection){rows, row, NULL}, &(Selection){cols, col, NULL}, &a));
    return a;
}

/* With B's first entry at (row, col). */
static Matrix joined(Matrix a, Matrix b, Index row, Index col)
{
    Assembly assembly;
    ASSERT_OK(assembly_start(test_arena, row + b.rows, col + b.cols, 1, &assembly));
    ASSERT_OK(assembly_place(&assembly, &a, 0, 0));
    ASSERT_OK(assembly_place(&assembly, &b, row, col));
    ASSERT_OK(assembly_finish(&assembly, &a));
    return a;
}

static Part gain(Maker *maker, Index rows, Index cols)
{
    Part part = {.text = "["};
    ASSERT_OK(matrix_new(test_arena, rows, cols, false, part.at));
    for (Index k = 0; k < rows * cols; k++) {
        double entry = (below(maker, 2) ? 1 : -1) * (0.3 + 1.5 * random_uniform(&maker->random));
        part.at->re[k / cols + k % cols * rows] = entry;
        part.text = TEXT("%s%.17g%s", part.text, entry,
                         k + 1 == rows * cols ? "]"
                         : (k + 1) % cols     ? ", "
                                              : "; ");
    }
    for (int k = 1; k < POINTS; k++)
        part.at[k] = part.at[0];
    return part;
}

static Scalar polynomial_at(const Matrix *coefficients, Scalar point)
{
    Scalar value = 0;
    for (Index k = 0; k < coefficients->cols; k++)
        value = value * point + matrix_entry(coefficients, k);
    return value;
}

static Part ratio(Maker *maker)
{
    Index order = below(maker, 4);
    Part numerator = gain(maker, 1, 1 + below(maker, order + (maker->is_plain ? 1 : 2)));
    Part denominator = gain(maker, 1, order + 1);
    Part part = {.text = TEXT("tf(%s, %s, %g)", numerator.text, denominator.text, maker->period)};
    for (int k = 0; k < POINTS; k++)
        part.at[k] = number(polynomial_at(numerator.at, point_of(maker, k)) /
                            polynomial_at(denominator.at, point_of(maker, k)));
    return part;
}

/* A complex pair of zeros, over a complex pair of poles or two real ones, and one more. */
static Part factored(Maker *maker)
{
    const double *x = gain(maker, 1, 6).at->re;
    bool rings = below(maker, 2);
    Part part = {.text = TEXT("zpk(%.17g + [1i, -1i]*%.17g, [%.17g + [1, -1]*%.17g%s, %.17g], %.17g, %g)",
                              x[0], x[1], x[2], x[3], rings ? "i" : "", x[4], x[5], maker->period)};
    for (int k = 0; k < POINTS; k++) {
        Scalar s = point_of(maker, k);
        part.at[k] = number(x[5] * ((s - x[0]) * (s - x[0]) + x[1] * x[1]) /
                            ((s - x[2]) * (s - x[2]) + (rings ? 1 : -1) * x[3] * x[3]) / (s - x[4]));
    }
    return part;
}

static Part state_space(Maker *maker, Index rows, Index cols)
{
    Index order = index_max(rows, cols) + below(maker, 2);
    Part a = gain(maker, order, order);
    Part b = gain(maker, order, cols);
    Part c = gain(maker, rows, order);
    Part d = below(maker, 2) ? gain(maker, rows, cols) : (Part){"0", {number(0)}};
    Part part = {.text = TEXT("ss(%s, %s, %s, %s, %g)", a.text, b.text, c.text, d.text, maker->period)};
    for (int k = 0; k < POINTS; k++)
        part.at[k] =
            combined(d.at[0], scalar_subtract,
                     product(c.at[0], product(shifted_inverse(-point_of(maker, k), a.at[0]), b.at[0])));
    return part;
}

static Part leaf(Maker *maker, Index rows, Index cols)
{
    Index kind = below(maker, rows * cols == 1 ? 5 : 1);
    return kind == 0 ? state_space(maker, rows, cols) : kind == 1 ? factored(maker) : ratio(maker);
}

typedef enum {
    SUM,
    DIFFERENCE,
    PRODUCT,
    SCALED,
    QUOTIENT,
    LEFT_QUOTIENT,
    FEEDBACK,
    LFT,
    STACK,
    TRANSPOSE,
    PART,
    KINDS
} Kind;

static const char *written(Kind kind, const Part *a, const Part *b)
{
    static const char *const OPERATORS[] = {" + ", " - ", "*", "*", "/", "\\"};
    if (kind <= LEFT_QUOTIENT)
        return TEXT("(%s%s%s)", a->text, OPERATORS[kind], b->text);
    if (kind == FEEDBACK || kind == LFT)
        return TEXT("%s(%s, %s)", kind == LFT ? "lft" : "feedback", a->text, b->text);
    if (kind == STACK)
        return TEXT("[%s; %s]", a->text, b->text);
    return TEXT(kind == TRANSPOSE ? "%s.'" : "(%s)(2:end, :)", a->text);
}

static Matrix closed(Matrix g, Matrix k, double sign)
{
    return product(g, shifted_inverse(1, product(number(-sign), product(k, g))));
}

static Matrix applied(Kind kind, Matrix a, Matrix b)
{
    Index z = a.rows - 1;
    Index w = a.cols - 1;
    switch (kind) {
    case SUM:
    case DIFFERENCE:
        return combined(a, kind == SUM ? scalar_add : scalar_subtract, b);
    case QUOTIENT:
        return product(a, shifted_inverse(0, b));
    case LEFT_QUOTIENT:
        return product(shifted_inverse(0, a), b);
    case FEEDBACK:
        return closed(a, b, -1);
    case LFT:
        b = product(closed(b, block_of(a, z, w, 1, 1), 1), block_of(a, z, 0, 1, w));
        return combined(block_of(a, 0, 0, z, w), scalar_add, product(block_of(a, 0, w, z, 1), b));
    case STACK:
        return joined(a, b, a.rows, 0);
    case TRANSPOSE:
        ASSERT_OK(matrix_transpose(test_arena, &a, false, &a));
        return a;
    case PART:
        return block_of(a, 1, 0, z, a.cols);
    default:
        return product(a, b);
    }
}

static Part drawn(Maker *maker, Index rows, Index cols, int depth)
{
    Kind kind = (Kind)below(maker, KINDS);
    if (depth == 0 || (kind == STACK && rows == 1))
        return leaf(maker, rows, cols);
    if (maker->is_plain && (kind == QUOTIENT || kind == LEFT_QUOTIENT))
        kind = FEEDBACK;
    Index inner = index_min(rows, cols) + below(maker, 2);
    const Index shapes[KINDS][4] = {
        {rows, cols, rows, cols}, {rows, cols, rows, cols},   {rows, inner, inner, cols},
        {1, 1, rows, cols},       {rows, cols, cols, cols},   {rows, rows, rows, cols},
        {rows, cols, cols, rows}, {rows + 1, cols + 1, 1, 1}, {1, cols, rows - 1, cols},
        {cols, rows, 1, 1},       {rows + 1, cols, 1, 1}};
    Part a = drawn(maker, shapes[kind][0], shapes[kind][1], depth - 1);
    Part b = below(maker, 6) == 0 ? gain(maker, shapes[kind][2], shapes[kind][3])
                                  : drawn(maker, shapes[kind][2], shapes[kind][3], depth - 1);
    Part whole = {.text = written(kind, &a, &b)};
    for (int k = 0; k < POINTS; k++)
        whole.at[k] = applied(kind, a.at[k], b.at[k]);
    return whole;
}

static void assert_responses(const char *model, const Part *part, double tolerance)
{
    for (int k = 0; k < POINTS; k++)
        model = TEXT("%s\nreport at%d = freqresp(G, %g)", model, k, FREQUENCIES[k]);
    Lowered lowered = lower(model);
    Answer found = answer(&lowered);
    for (int k = 0; k < POINTS; k++) {
        Matrix error = combined(named(&found.reports, TEXT("at%d", k))->matrix, scalar_subtract, part->at[k]);
        double share = matrix_largest_entry(&error) / matrix_largest_entry(&part->at[k]);
        ck_assert_msg(share <= tolerance, "off by %g at %g rad/s: %.1500s", share, FREQUENCIES[k], model);
    }
}

static Part seeded(int seed, bool is_plain)
{
    Maker maker = {{(uint64_t)seed + 1}, seed % 2 ? PERIOD : 0, is_plain};
    Index rows = 1 + below(&maker, 2);
    return drawn(&maker, rows, 1 + below(&maker, 2), DEPTH);
}

REPEATED_TEST(responses_follow_the_arithmetic, SEEDS)
{
    Part part = seeded(_i, false);
    assert_responses(TEXT("G = %s", part.text), &part, 1e-9);
}

REPEATED_TEST(a_realization_has_the_same_response, SEEDS / 3)
{
    Part part = seeded(_i, true);
    assert_responses(TEXT("[A, B, C, D, T] = ssdata(%s)\nG = ss(A, B, C, D, T)", part.text), &part, 1e-9);
}

REPEATED_TEST(minreal_undoes_copies_in_other_coordinates, SEEDS / 3)
{
    Part part = seeded(_i, true);
    const char *model = TEXT("H = minreal(%s)\n[A, B, C, D, T] = ssdata(H)\nU = orth(randn(rows(A)))\n"
                             "G = minreal(3*H - 2*ss(U'*A*U, U'*B, C*U, D, T))\n"
                             "report extra = length(pole(G)) - rows(A)",
                             part.text);
    assert_responses(model, &part, 1e-7);
    Lowered lowered = lower(model);
    Answer found = answer(&lowered);
    ck_assert_double_eq(real_named(&found.reports, "extra"), 0);
}

/* The variables are 0 at the point, so X is the constant that is added to them. */
REPEATED_TEST(variables_give_what_numbers_give, SEEDS / 3)
{
    Maker maker = {{(uint64_t)_i + 1}, _i % 2 ? PERIOD : 0, false};
    Part left = drawn(&maker, 2, 2, 1);
    Part x = gain(&maker, 2, 1);
    Part right = drawn(&maker, 1, 2, 1);
    Part whole = drawn(&maker, 2, 2, 1);
    for (int k = 0; k < POINTS; k++)
        whole.at[k] = combined(whole.at[k], scalar_add, product(left.at[k], product(x.at[k], right.at[k])));
    const char *model =
        TEXT("var Y : matrix(2, 1)\nG = %s + %s*(Y + %s)*%s", whole.text, left.text, x.text, right.text);
    assert_responses(model, &whole, 1e-9);
    Lowered lowered = lower(TEXT("%s\nR = freqresp(G, %g)\nreport R", model, FREQUENCIES[0]));
    Answer found = answer(&lowered);
    assert_matrices_close(&named(&found.reports, "R")->matrix, whole.at, 1e-9, "the affine response");
}
