/* First the factors that minimize the sum of the squared logarithms of all coefficients (Curtis and Reid,
 * 1972): the scaled problem is then the same whatever units it came in. From there, Ruiz's equilibration
 * (2001) brings the largest coefficient of each line and unknown to 1. All of it works on logarithms. */
#include "src/prepare/balance.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/scaling.h"

enum { EQUILIBRATION_PASSES = 12, MOST_STEPS = 400, FEWEST_STEPS = 12 };
#define WORK_BUDGET 4e7  /* coefficients visited by the least-squares iteration */
#define TAME_LARGEST 4.0 /* a well-scaled problem's lines have largest logarithms within this of 0... */
#define TAME_SPREAD 3.0  /* ...and its logarithms have this root mean square */

#define NEGLIGIBLE (-16) /* a scaled logarithm */

/* The nonzeros of A and C, by entry. A term's logarithm moves with its entry's two lines and with its
 * `factor`. */
typedef struct {
    Scaling *scaling;
    Index entries;
    Index *start;
    int32_t *factor;
    float *logarithm;
} Terms;

static lmi_error list_terms(Arena *scratch, const Problem *problem, Scaling *scaling, Terms *terms)
{
    const Sparse *a = &problem->A;
    *terms = (Terms){.scaling = scaling, .entries = a->cols};
    if (scaling->count > INT32_MAX)
        return LMI_NO_MEMORY;
    ALLOCATE(scratch, terms->start, a->cols + 1);
    ALLOCATE(scratch, terms->factor, sparse_count(a) + a->cols);
    ALLOCATE(scratch, terms->logarithm, sparse_count(a) + a->cols);
    for (Index e = 0, t = 0; e < a->cols; e++) {
        for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
            terms->factor[t] = (int32_t)(scaling->line_count + a->row[p]);
            terms->logarithm[t++] = (float)log2(fabs(a->value[p]));
        }
        if (problem->c[e] != 0) {
            terms->factor[t] = (int32_t)(scaling->count - 1);
            terms->logarithm[t++] = (float)log2(fabs(problem->c[e]));
        }
        terms->start[e + 1] = t;
    }
    return LMI_OK;
}

static double larger(double a, double b)
{
    return a > b ? a : b;
}

/* The largest scaled logarithm that each factor touches, or 0 if there is none. */
static void find_largest(const Terms *terms, double *largest)
{
    const Scaling *s = terms->scaling;
    for (Index i = 0; i < s->count; i++)
        largest[i] = -INFINITY;
    for (Index e = 0; e < terms->entries; e++) {
        double lines = s->exponent[s->row_line[e]] + s->exponent[s->col_line[e]];
        double in_entry = -INFINITY;
        for (Index t = terms->start[e]; t < terms->start[e + 1]; t++) {
            double scaled = terms->logarithm[t] + lines + s->exponent[terms->factor[t]];
            largest[terms->factor[t]] = larger(largest[terms->factor[t]], scaled);
            in_entry = larger(in_entry, scaled);
        }
        largest[s->row_line[e]] = larger(largest[s->row_line[e]], in_entry);
        largest[s->col_line[e]] = larger(largest[s->col_line[e]], in_entry);
    }
    for (Index i = 0; i < s->count; i++)
        largest[i] = isfinite(largest[i]) ? largest[i] : 0;
}

static bool is_well_scaled(const Terms *terms, double *work)
{
    Index count = terms->start[terms->entries];
    double squares = 0;
    for (Index t = 0; t < count; t++)
        squares += (double)terms->logarithm[t] * terms->logarithm[t];
    find_largest(terms, work);
    return squares <= TAME_SPREAD * TAME_SPREAD * (double)count &&
           vector_largest(terms->scaling->count, work) <= TAME_LARGEST;
}

/* out = J'(J u + with_data × logarithms), where J maps exponents to the change of each term's logarithm. */
static void apply_normal(const Terms *terms, const double *u, double with_data, double *out)
{
    const Scaling *s = terms->scaling;
    vector_zero(s->count, out);
    for (Index e = 0; e < terms->entries; e++) {
        double lines = u[s->row_line[e]] + u[s->col_line[e]];
        double sum = 0;
        for (Index t = terms->start[e]; t < terms->start[e + 1]; t++) {
            double value = lines + u[terms->factor[t]] + with_data * terms->logarithm[t];
            out[terms->factor[t]] += value;
            sum += value;
        }
        out[s->row_line[e]] += sum;
        out[s->col_line[e]] += sum;
    }
}

/* Conjugate gradients, preconditioned by the number of terms that each factor touches. */
static lmi_error fit_logarithms(Arena *scratch, const Terms *terms)
{
    Index n = terms->scaling->count;
    double *weight = NULL;
    double *residual = NULL;
    double *direction = NULL;
    double *image = NULL;
    ALLOCATE(scratch, weight, n);
    ALLOCATE(scratch, residual, n);
    ALLOCATE(scratch, direction, n);
    ALLOCATE(scratch, image, n);
    for (Index i = 0; i < n; i++)
        image[i] = 1;
    apply_normal(terms, image, 0, weight);
    apply_normal(terms, direction, -1, residual);

    double steps =
        fmin(fmax(WORK_BUDGET / (double)(terms->start[terms->entries] + 1), FEWEST_STEPS), MOST_STEPS);
    double previous = INFINITY;
    for (int step = 0; step < steps; step++) {
        TRY(context_check(arena_context(scratch)));
        double squares = 0;
        for (Index i = 0; i < n; i++)
            squares += residual[i] * residual[i] / fmax(weight[i], 1);
        if (squares < 1e-7)
            break;
        for (Index i = 0; i < n; i++)
            direction[i] = residual[i] / fmax(weight[i], 1) + squares / previous * direction[i];
        apply_normal(terms, direction, 0, image);
        double length = squares / vector_dot(n, direction, image);
        vector_add(n, length, direction, terms->scaling->exponent);
        vector_add(n, -length, image, residual);
        previous = squares;
    }
    return LMI_OK;
}

static lmi_error equilibrate(const Context *context, const Terms *terms, double *largest)
{
    Scaling *s = terms->scaling;
    for (int pass = 0; pass < EQUILIBRATION_PASSES; pass++) {
        TRY(context_check(context));
        find_largest(terms, largest);
        if (vector_largest(s->count, largest) < 0.25)
            break;
        for (Index i = 0; i < s->count; i++)
            s->exponent[i] -= largest[i] / (i < s->line_count ? 4 : 2);
    }
    return LMI_OK;
}

static bool has_negligible_term(const Terms *terms)
{
    const Scaling *s = terms->scaling;
    for (Index e = 0; e < terms->entries; e++) {
        double lines = s->exponent[s->row_line[e]] + s->exponent[s->col_line[e]];
        for (Index t = terms->start[e]; t < terms->start[e + 1]; t++)
            if (terms->logarithm[t] + lines + s->exponent[terms->factor[t]] < NEGLIGIBLE)
                return true;
    }
    return false;
}

/* The range of a - b. */
static double spread(Index count, const double *a, const double *b)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (Index i = 0; i < count; i++) {
        least = fmin(least, a[i] - b[i]);
        most = fmax(most, a[i] - b[i]);
    }
    return count > 0 ? most - least : 0;
}

/* Replaces the exponents, which come as those of BALANCE_GIVEN_UNITS. */
static lmi_error forget_units(Arena *scratch, const Terms *terms, double *work, BalanceDoubt *doubt)
{
    Scaling *s = terms->scaling;
    Index lines = s->line_count;
    double *given = NULL;
    DUPLICATE(scratch, given, s->exponent, s->count);
    vector_zero(s->count, s->exponent);
    TRY(fit_logarithms(scratch, terms));
    TRY(equilibrate(arena_context(scratch), terms, work));
    doubt->has_tiny_terms = has_negligible_term(terms);
    doubt->distance = exp2(2 * spread(lines, s->exponent, given) +
                           spread(s->count - lines, s->exponent + lines, given + lines));
    return LMI_OK;
}

lmi_error balance(Arena *arena, Balancing balancing, const Reduction **chain, BalanceDoubt *doubt)
{
    const Problem *problem = &(*chain)->problem;
    Arena *scratch = NULL;
    Scaling *scaling = NULL;
    Terms terms;
    double *work = NULL;
    TRY(scaling_new(arena, problem, &scaling));
    TRY(arena_child(arena, &scratch));
    TRY(list_terms(scratch, problem, scaling, &terms));
    ALLOCATE(scratch, work, scaling->count);
    *doubt = (BalanceDoubt){0};
    if (!is_well_scaled(&terms, work)) {
        TRY(equilibrate(arena_context(arena), &terms, work));
        if (balancing == BALANCE_ANY_UNITS)
            TRY(forget_units(scratch, &terms, work, doubt));
    }
    arena_free(scratch);
    return scaling_apply(arena, scaling, chain);
}
