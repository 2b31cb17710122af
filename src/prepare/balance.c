/* First the factors that minimize the sum of the squared logarithms of all coefficients (Curtis and Reid,
 * 1972): the scaled problem is then the same whatever units it came in. From there, Ruiz's equilibration
 * (2001) brings the largest coefficient of each line and unknown to 1. All of it works on logarithms.
 *
 * A few tiny coefficients would pull that fit anywhere. So where some stay tiny, it is made again without
 * them, from there and from the units as given. The start that leaves fewer of them wins. */
#include "src/prepare/balance.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/scaling.h"
#include "src/sdp/expand.h"

enum { EQUILIBRATION_PASSES = 12, MOST_STEPS = 400, FEWEST_STEPS = 12, CALM_STEPS = 3 };
#define CALM 0.01         /* the fit ends after a few steps that move no exponent by this */
#define WORK_BUDGET 1.5e7 /* coefficients visited by the least-squares iteration */
#define TAME_LARGEST 4.0  /* a well-scaled problem's lines have largest logarithms within this of 0... */
#define TAME_SPREAD 3.0   /* ...and its logarithms have this root mean square */

/* Over the largest constant, the logarithms of so many or more may have this root mean square. */
enum { MANY_CONSTANTS = 100 };
#define TAME_CONSTANTS 6.0

#define LARGEST_UNITS 200.0 /* a fit with a larger exponent has followed a decaying tail */
#define NEGLIGIBLE (-20.0)  /* a term with a lower scaled logarithm has no pull */

/* The nonzeros of A and C, by entry. A term's logarithm moves with its entry's two lines and with its
 * `factor`. */
typedef struct {
    Scaling *scaling;
    Index entries;
    Index *start;
    int32_t *factor;
    float *logarithm;
    bool *is_negligible;
    double *weight; /* of the terms of each factor, in the fit */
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
    ALLOCATE(scratch, terms->is_negligible, sparse_count(a) + a->cols);
    ALLOCATE(scratch, terms->weight, scaling->count);
    for (Index i = 0; i < scaling->count; i++)
        terms->weight[i] = 1;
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

/* As it is scaled now. */
static bool is_well_scaled(const Terms *terms, double *work)
{
    const Scaling *s = terms->scaling;
    Index count = terms->start[terms->entries];
    double squares = 0;
    for (Index t = 0; t < count; t++)
        squares += pow(terms->logarithm[t] + s->exponent[terms->factor[t]], 2);
    find_largest(terms, work);
    return squares <= TAME_SPREAD * TAME_SPREAD * (double)count &&
           vector_largest(s->count, work) <= TAME_LARGEST;
}

/* Many constants that are all too large or too small say nothing against the units of the lines. The fit
 * would even them out, and undo a scaling that was meant. If this returns false, nothing is changed. */
static bool scale_constants_alone(const Terms *terms, double *work)
{
    Scaling *s = terms->scaling;
    Index own = s->count - 1;
    double squares = 0;
    double count = 0;
    find_largest(terms, work);
    s->exponent[own] = -work[own];
    for (Index t = 0; t < terms->start[terms->entries]; t++) {
        squares += terms->factor[t] == own ? pow(terms->logarithm[t] + s->exponent[own], 2) : 0;
        count += terms->factor[t] == own;
    }
    if (count >= MANY_CONSTANTS && squares <= TAME_CONSTANTS * TAME_CONSTANTS * count &&
        is_well_scaled(terms, work))
        return true;
    s->exponent[own] = 0;
    return false;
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
            double value = terms->is_negligible[t]
                               ? 0
                               : terms->weight[terms->factor[t]] *
                                     (lines + u[terms->factor[t]] + with_data * terms->logarithm[t]);
            out[terms->factor[t]] += value;
            sum += value;
        }
        out[s->row_line[e]] += sum;
        out[s->col_line[e]] += sum;
    }
}

/* Conjugate gradients from the exponents as they are, preconditioned by the number of terms that each factor
 * touches. */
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
    apply_normal(terms, terms->scaling->exponent, 1, residual);
    vector_scale(n, -1, residual);

    double steps =
        fmin(fmax(WORK_BUDGET / (double)(terms->start[terms->entries] + 1), FEWEST_STEPS), MOST_STEPS);
    double previous = INFINITY;
    int calm = 0;
    for (int step = 0; step < steps; step++) {
        TRY(context_check(arena_context(scratch)));
        double squares = 0;
        for (Index i = 0; i < n; i++)
            squares += residual[i] * residual[i] / fmax(weight[i], 1);
        if (squares < 1e-7 || calm == CALM_STEPS)
            break;
        for (Index i = 0; i < n; i++)
            direction[i] = residual[i] / fmax(weight[i], 1) + squares / previous * direction[i];
        apply_normal(terms, direction, 0, image);
        double length = squares / vector_dot(n, direction, image);
        vector_add(n, length, direction, terms->scaling->exponent);
        vector_add(n, -length, image, residual);
        previous = squares;
        calm = length * vector_largest(n, direction) < CALM ? calm + 1 : 0;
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

/* Returns how many terms have a scaled logarithm below `least`. */
static Index mark_negligible(const Terms *terms, double least)
{
    const Scaling *s = terms->scaling;
    Index count = 0;
    for (Index e = 0; e < terms->entries; e++) {
        double lines = s->exponent[s->row_line[e]] + s->exponent[s->col_line[e]];
        for (Index t = terms->start[e]; t < terms->start[e + 1]; t++) {
            terms->is_negligible[t] = terms->logarithm[t] + lines + s->exponent[terms->factor[t]] < least;
            count += terms->is_negligible[t];
        }
    }
    return count;
}

static lmi_error fit_above(Arena *scratch, const Terms *terms, double least, double *work)
{
    mark_negligible(terms, least);
    TRY(fit_logarithms(scratch, terms));
    return equilibrate(arena_context(scratch), terms, work);
}

static lmi_error start_from_given_units(Arena *scratch, const Terms *terms, bool fits, double *work)
{
    Scaling *s = terms->scaling;
    vector_zero(s->count, s->exponent);
    TRY(equilibrate(arena_context(scratch), terms, work));
    return fits ? fit_above(scratch, terms, NEGLIGIBLE, work) : LMI_OK;
}

static lmi_error choose_exponents(Arena *scratch, const Terms *terms, Balancing balancing, double *work)
{
    Scaling *s = terms->scaling;
    double *fitted = NULL;
    TRY(fit_above(scratch, terms, -INFINITY, work));
    if (mark_negligible(terms, NEGLIGIBLE) > 0)
        TRY(fit_above(scratch, terms, NEGLIGIBLE, work));
    Index left = mark_negligible(terms, NEGLIGIBLE);
    if (left == 0 && balancing == BALANCE_BEST)
        return LMI_OK;
    bool is_plausible = vector_largest(s->count, s->exponent) <= LARGEST_UNITS;
    DUPLICATE(scratch, fitted, s->exponent, s->count);
    TRY(start_from_given_units(scratch, terms, left > 0 && is_plausible, work));
    if ((left == 0 || (is_plausible && left < mark_negligible(terms, NEGLIGIBLE))) ==
        (balancing == BALANCE_BEST))
        vector_copy(s->count, fitted, s->exponent);
    return LMI_OK;
}

/* A sampled variable's diagonal stands in for all its entries. */
static void weigh_diagonal(const MatrixVariable *v, const Terms *terms)
{
    for (Index i = 0; i < v->rows; i++)
        terms->weight[terms->scaling->line_count + v->first + triangle_position(v->rows, i, i)] =
            (double)v->rows;
}

/* The units of a sampled variable's diagonal give those of its other entries. */
static void follow_diagonal(const MatrixVariable *v, Scaling *s)
{
    double *own = s->exponent + s->line_count + v->first;
    FOR_UNKNOWNS (k, i, j, v)
        own[k] = (own[triangle_position(v->rows, i, i)] + own[triangle_position(v->rows, j, j)]) / 2;
}

lmi_error balance(Arena *arena, Balancing balancing, const Reduction **chain)
{
    Problem problem = (*chain)->problem;
    Arena *scratch = NULL;
    Scaling *scaling = NULL;
    Terms terms;
    double *work = NULL;
    TRY(scaling_new(arena, &problem, &scaling));
    TRY(arena_child(arena, &scratch));
    TRY(problem_sample(scratch, &problem));
    TRY(list_terms(scratch, &problem, scaling, &terms));
    for (Index k = 0; k < problem.cone_count; k++)
        if ((*chain)->problem.cones[k].unexpanded)
            weigh_diagonal(&(*chain)->problem.cones[k].unexpanded->variable, &terms);
    ALLOCATE(scratch, work, scaling->count);
    if (!is_well_scaled(&terms, work) && (balancing == BALANCE_OTHER || !scale_constants_alone(&terms, work)))
        TRY(choose_exponents(scratch, &terms, balancing, work));
    arena_free(scratch);
    for (Index k = 0; k < problem.cone_count; k++)
        if ((*chain)->problem.cones[k].unexpanded)
            follow_diagonal(&(*chain)->problem.cones[k].unexpanded->variable, scaling);
    return scaling_apply(arena, scaling, chain);
}
