/* Enclosures of the convex and concave functions of variables. */
#include <string.h>

#include "lang/convex/matrix_valued.h"
#include "src/verify/definite.h"
#include "src/verify/eigenvalues.h"
#include "src/verify/enclosure.h"
#include "src/verify/inverse.h"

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

static Ball geometric_mean(const Box *x, Index count)
{
    Ball least = smallest(x, count);
    if (ball_is_zero(least))
        return least;
    return ball_exp(ball_divide(sum_of_logarithms(x, count), ball_of((double)count)));
}

static Ball total(const Box *x, Index count)
{
    Ball sum = {0};
    for (Index k = 0; k < count; k++)
        sum = ball_add(sum, x[k].re);
    return sum;
}

static Ball exponential(const Box *x, Index count)
{
    (void)count;
    return ball_exp(x->re);
}

/* Any shift gives the same value, and this one no overflow. */
static Ball log_sum_exp(const Box *x, Index count)
{
    Ball shift = ball_of(largest(x, count).mid);
    Ball sum = {0};
    for (Index k = 0; k < count; k++)
        sum = ball_add(sum, ball_exp(ball_subtract(x[k].re, shift)));
    return ball_add(shift, ball_log(sum));
}

/* x log(x/y), which is 0 at x = 0 for each y >= 0. */
static Ball divergence(Ball x, Ball y)
{
    if (ball_is_zero(x) && ball_is_nonnegative(y))
        return x;
    return ball_multiply(x, ball_subtract(ball_log(x), ball_log(y)));
}

static Ball entropy(const Box *x, Index count)
{
    Ball sum = {0};
    for (Index k = 0; k < count; k++)
        sum = ball_subtract(sum, divergence(x[k].re, ball_of(1)));
    return sum;
}

static Ball relative_entropy(const Box *x, Index count)
{
    (void)count;
    return divergence(x[0].re, x[1].re);
}

/* The divisor comes first. */
static Ball squares_over_divisor(const Box *x, Index count)
{
    return ball_is_positive(x->re) ? ball_divide(sum_squares(x + 1, count - 1), x->re) : ball_of(NAN);
}

typedef struct {
    Arena *arena;
    Effort *effort;
    const Use *use;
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

static lmi_error to_largest_eigenvalues(Argument *x)
{
    const Index *count = x->use->data;
    TRY(to_eigenvalues(x));
    x->entries += x->rows - *count;
    x->rows = *count;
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
    *x = (Argument){x->arena, x->effort, x->use, gram, n, n};
    return to_eigenvalues(x);
}

/* The eigenvalues of S X S, and the diagonal of S^-2. */
static lmi_error to_factors_of_determinant(Argument *x)
{
    Index n = x->rows;
    Box *scaled = NULL;
    double *scales = NULL;
    Box *factors = NULL;
    TRY(scale_to_unit_diagonal(x->arena, x->effort, x->entries, n, &scaled, &scales));
    ALLOCATE(x->arena, factors, 2 * n);
    for (Index k = 0; k < n; k++)
        factors[n + k] = box_of(1 / scales[k] / scales[k]);
    *x = (Argument){x->arena, x->effort, x->use, factors, 2 * n, 1};
    return enclose_eigenvalues(x->arena, x->effort, scaled, n, factors);
}

/* Y' inv(X) Y, from the real [X, Y] in which either may be absent. */
static lmi_error to_fraction(Argument *x)
{
    const MatrixValued *own = x->use->data;
    Index n = x->rows;
    Index order = x->use->result->rows;
    const Box *y = x->entries + (own->x ? n * n : 0);
    Box *divided = NULL;
    TRY(effort_hold(x->effort, (n + order) * order));
    ALLOCATE(x->arena, divided, n * order);
    for (Index k = 0; k < n * order; k++)
        divided[k] = own->y ? y[k] : box_of(k % n == k / n);
    if (own->x)
        TRY(enclose_division(x->arena, x->effort, x->entries, n, divided, order));
    Box *fraction = divided;
    if (own->y)
        ALLOCATE(x->arena, fraction, order * order);
    for (Index k = 0; own->y && k < order * order; k++) {
        TRY(effort_spend(x->effort, (double)n));
        for (Index i = 0; i < n; i++)
            fraction[k] =
                box_add(fraction[k], box_multiply(y[i + k % order * n], divided[i + k / order * n]));
    }
    *x = (Argument){x->arena, x->effort, x->use, fraction, order, order};
    return LMI_OK;
}

typedef struct {
    const char *name;
    Rule *rule;
    Preparation *prepare; /* or NULL */
} Recipe;

static const Recipe RECIPES[] = {
    {"abs", largest_modulus, NULL},
    {"norm_1", largest_modulus, NULL},
    {"norm_inf", largest_modulus, NULL},
    {"square", sum_squares, NULL},
    {"sum_squares", sum_squares, NULL},
    {"norm_2", norm, NULL},
    {"sqrt", root, NULL},
    {"max", largest, NULL},
    {"min", smallest, NULL},
    {"geomean", geometric_mean, NULL},
    {"log", sum_of_logarithms, NULL},
    {"exp", exponential, NULL},
    {"log_sum_exp", log_sum_exp, NULL},
    {"entr", entropy, NULL},
    {"rel_entr", relative_entropy, NULL},
    {"quad_over_lin", squares_over_divisor, NULL},
    {"lambda_max", largest, to_eigenvalues},
    {"lambda_min", smallest, to_eigenvalues},
    {"lambda_sum_largest", total, to_largest_eigenvalues},
    {"quantum_entr", entropy, to_eigenvalues},
    {"spectral_norm", largest_root, to_squared_singular_values},
    {"nuclear_norm", sum_of_roots, to_squared_singular_values},
    {"logdet", sum_of_logarithms, to_factors_of_determinant},
    {"inv", total, to_fraction},
    {"gram", total, to_fraction},
};

static const Recipe *recipe_of(const Use *use)
{
    for (size_t k = 0; k < sizeof RECIPES / sizeof *RECIPES; k++)
        if (strcmp(RECIPES[k].name, use->function->name) == 0)
            return &RECIPES[k];
    return NULL;
}

lmi_error enclose_use(Enclosure *enclosure, const Use *use, const Box *argument, Box *out)
{
    const char *name = use->result->variable->name;
    Effort *effort = enclosure->effort;
    Argument x = {enclosure->arena, effort, use, argument, use->argument->rows, use->argument->cols};
    const Recipe *recipe = recipe_of(use);
    if (!recipe || expr_size(use->argument) == 0) {
        enclosure->lacks_rule = true;
        return FAIL(effort->context, NOWHERE, "%s is not enclosed", name);
    }
    if (recipe->prepare)
        TRY(recipe->prepare(&x));
    Index length = x.rows * x.cols / expr_size(use->result);
    for (Index k = 0; k < expr_size(use->result); k++) {
        TRY(effort_spend(effort, (double)length));
        out[k].re = recipe->rule(x.entries + k * length, length);
        if (!ball_is_finite(out[k].re))
            return FAIL(effort->context, NOWHERE, "%s may have no finite value at the point", name);
    }
    return LMI_OK;
}
