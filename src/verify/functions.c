/* Enclosures of the convex and concave functions of variables. */
#include "lang/convex/functions.h"
#include "src/judge/definite.h"
#include "src/verify/definite.h"
#include "src/verify/eigenvalues.h"
#include "src/verify/enclosure.h"

/* Outside its domain, it gives a ball that is not finite. */
typedef Ball Rule(const Box *x, Index count);

static Ball largest_modulus(const Box *x, Index count)
{
    Ball largest = {0};
    for (Index k = 0; k < count; k++)
        largest = ball_max(largest, box_modulus(x[k]));
    return largest;
}

static Ball sum_squares(const Box *x, Index count)
{
    Ball sum = {0};
    for (Index k = 0; k < count; k++)
        sum = ball_add(sum, box_squared_modulus(x[k]));
    return sum;
}

static Ball norm(const Box *x, Index count)
{
    return ball_sqrt(sum_squares(x, count));
}

static Ball root(const Box *x, Index count)
{
    (void)count;
    return ball_is_nonnegative(x->re) ? ball_sqrt(x->re) : ball_of(NAN);
}

static Ball largest(const Box *x, Index count)
{
    Ball result = x->re;
    for (Index k = 1; k < count; k++)
        result = ball_max(result, x[k].re);
    return result;
}

static Ball smallest(const Box *x, Index count)
{
    Ball negated = ball_negated(x->re);
    for (Index k = 1; k < count; k++)
        negated = ball_max(negated, ball_negated(x[k].re));
    return ball_negated(negated);
}

static Ball sum_of_roots(const Box *x, Index count)
{
    Ball sum = {0};
    for (Index k = 0; k < count; k++)
        sum = ball_add(sum, ball_sqrt(x[k].re));
    return sum;
}

static Ball largest_root(const Box *x, Index count)
{
    return ball_sqrt(largest(x, count));
}

static Ball sum_of_logarithms(const Box *x, Index count)
{
    Ball sum = {0};
    for (Index k = 0; k < count; k++)
        sum = ball_add(sum, ball_log(x[k].re));
    return sum;
}

/* It is guess × exp(d), where |exp(d) - 1| <= 2 |d| for |d| <= 1. */
static Ball geometric_mean(const Box *x, Index count)
{
    Ball least = smallest(x, count);
    if (ball_is_zero(least))
        return least;
    Ball mean = ball_divide(sum_of_logarithms(x, count), ball_of((double)count));
    Ball guess = ball_of(exp(mean.mid));
    double d = ball_around(ball_subtract(mean, ball_log(guess)), 0).radius;
    return d <= 1 ? ball_multiply(guess, (Ball){1, 2 * d}) : ball_of(NAN);
}

typedef struct {
    Arena *arena;
    Effort *effort;
    const Box *entries;
    Index rows, cols;
} Argument;

/* Replaces a matrix by the column of numbers to which a rule applies. */
typedef lmi_error Preparation(Argument *x);

static lmi_error to_eigenvalues(Argument *x)
{
    Box *values = NULL;
    ALLOCATE(x->arena, values, x->rows);
    TRY(enclose_eigenvalues(x->arena, x->effort, x->entries, x->rows, values));
    x->entries = values;
    x->cols = 1;
    return LMI_OK;
}

/* An entry of X'X, or of its like for X.' if that is smaller. */
static Box gram_entry(const Argument *x, Index row, Index col)
{
    bool is_tall = x->rows >= x->cols;
    Index along = is_tall ? 1 : x->rows;
    Index across = is_tall ? x->rows : 1;
    Box sum = {0};
    for (Index k = 0; k < index_max(x->rows, x->cols); k++)
        sum = box_add(sum, box_multiply(box_conjugate(x->entries[row * across + k * along]),
                                        x->entries[col * across + k * along]));
    return sum;
}

static lmi_error to_squared_singular_values(Argument *x)
{
    Index n = index_min(x->rows, x->cols);
    Box *gram = NULL;
    TRY(effort_hold(x->effort, n * n));
    ALLOCATE(x->arena, gram, n * n);
    for (Index k = 0; k < n * n; k++) {
        TRY(effort_spend(x->effort, (double)index_max(x->rows, x->cols)));
        gram[k] = gram_entry(x, k % n, k / n);
    }
    *x = (Argument){x->arena, x->effort, gram, n, n};
    return to_eigenvalues(x);
}

/* The eigenvalues of S X S, and the diagonal of S^-2. S brings the diagonal near 1, so that units do not
 * decide whether the small eigenvalues are sure to be positive. */
static lmi_error to_factors_of_determinant(Argument *x)
{
    Index n = x->rows;
    Box *scaled = NULL;
    Box *scales = NULL;
    Box *factors = NULL;
    TRY(effort_hold(x->effort, n * n));
    ALLOCATE(x->arena, scaled, n * n);
    ALLOCATE(x->arena, scales, n);
    ALLOCATE(x->arena, factors, 2 * n);
    for (Index k = 0; k < n; k++) {
        Ball diagonal = x->entries[k + k * n].re;
        double scale = ball_is_positive(diagonal) ? unit_diagonal_scale(diagonal.mid) : 1;
        scales[k] = box_of(scale);
        factors[n + k] = box_of(1 / scale / scale);
    }
    for (Index k = 0; k < n * n; k++)
        scaled[k] = box_multiply(box_multiply(x->entries[k], scales[k % n]), scales[k / n]);
    *x = (Argument){x->arena, x->effort, factors, 2 * n, 1};
    return enclose_eigenvalues(x->arena, x->effort, scaled, n, factors);
}

static const struct {
    Rule *rule;
    Preparation *prepare; /* or NULL */
} RULES[FUNCTION_KINDS] = {
    [FUNCTION_ABS] = {largest_modulus, NULL},
    [FUNCTION_NORM_1] = {largest_modulus, NULL},
    [FUNCTION_NORM_INF] = {largest_modulus, NULL},
    [FUNCTION_SQUARE] = {sum_squares, NULL},
    [FUNCTION_SUM_SQUARES] = {sum_squares, NULL},
    [FUNCTION_NORM_2] = {norm, NULL},
    [FUNCTION_SQRT] = {root, NULL},
    [FUNCTION_MAX] = {largest, NULL},
    [FUNCTION_MIN] = {smallest, NULL},
    [FUNCTION_GEOMEAN] = {geometric_mean, NULL},
    [FUNCTION_LAMBDA_MAX] = {largest, to_eigenvalues},
    [FUNCTION_LAMBDA_MIN] = {smallest, to_eigenvalues},
    [FUNCTION_SPECTRAL_NORM] = {largest_root, to_squared_singular_values},
    [FUNCTION_NUCLEAR_NORM] = {sum_of_roots, to_squared_singular_values},
    [FUNCTION_LOGDET] = {sum_of_logarithms, to_factors_of_determinant},
};

lmi_error enclose_use(Arena *arena, Effort *effort, const Use *use, const Box *argument, Box *out)
{
    const char *name = use->result->variable->name;
    Argument x = {arena, effort, argument, use->argument->rows, use->argument->cols};
    FunctionKind kind = 0;
    while (kind < FUNCTION_KINDS && !use_is(use, kind))
        kind++;
    if (kind == FUNCTION_KINDS || !RULES[kind].rule || expr_size(use->argument) == 0)
        return FAIL(effort->context, NOWHERE, "%s is not enclosed", name);
    if (RULES[kind].prepare)
        TRY(RULES[kind].prepare(&x));
    Index length = x.rows * x.cols / expr_size(use->result);
    for (Index k = 0; k < expr_size(use->result); k++) {
        TRY(effort_spend(effort, (double)length));
        out[k].re = RULES[kind].rule(x.entries + k * length, length);
        if (!ball_is_finite(out[k].re))
            return FAIL(effort->context, NOWHERE, "%s may have no finite value at the point", name);
    }
    return LMI_OK;
}
