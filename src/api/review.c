#include "src/api/review.h"

#include <math.h>

/* A term that is less than this share of its equation may be what the judge allows for rounding. */
#define LOST (16 * DOUBLE_ROUNDING)

/* The logarithm of the largest double. */
#define WIDEST_GAIN 710

/* A file's solution is on its standard form, and a model's on its program already. */
static lmi_error start_review(Arena *scratch, const Attempt *attempt, Offer offer, Review *out)
{
    const Compilation *own = attempt->compilation;
    *out = (Review){own->stated ? &own->stated->problem : own->problem, attempt->outcome.point, .holds = true,
                    .least_weight = INFINITY};
    return own->stated ? reduction_undo(scratch, own->lowered, own->stated, &attempt->outcome.point, offer,
                                        &out->point)
                       : LMI_OK;
}

/* The multipliers' sizes by entry, and those of the terms of each unknown's equation. */
static lmi_error weigh_multipliers(Arena *scratch, const Review *review, double **sizes, double **terms)
{
    const Problem *program = review->program;
    ALLOCATE(scratch, *sizes, problem_entries(program));
    ALLOCATE(scratch, *terms, problem_constraints(program));
    solution_gather_x(program, &review->point, *sizes);
    for (Index e = 0; e < problem_entries(program); e++)
        (*sizes)[e] = fabs((*sizes)[e]);
    problem_apply_terms(program, 0, *sizes, *terms);
    return LMI_OK;
}

static double approximated_value(const Quadrature *q, const RadauRule *rule, Index k, const LogTerm *term,
                                 const LogReading *at)
{
    double sum = 0;
    for (const double *y = at->y; y < at->y + term->order; y++)
        sum += *y > 0 ? *y * (radau_logarithm(q, rule, q->scales[k] * at->x / *y) - log(q->scales[k]))
                      : (q->roots == 0) * rule->weights[0] * q->scales[k] * at->x;
    return sum;
}

lmi_error review_point(Arena *scratch, const Attempt *attempt, Review *out)
{
    const Compilation *own = attempt->compilation;
    const Quadrature *q = &own->quadrature;
    RadauRule rule = radau_rule(q);
    double *multipliers = NULL;
    double *terms = NULL;
    double lost = 0;
    TRY(start_review(scratch, attempt, OFFER_POINT, out));
    TRY(weigh_multipliers(scratch, out, &multipliers, &terms));
    for (Index j = 0; j < problem_constraints(out->program); j++) {
        out->noise += DOUBLE_ROUNDING * fabs(out->program->b[j] * out->point.y[j]);
        lost += LOST * (terms[j] + fabs(out->program->b[j])) * fabs(out->point.y[j]);
    }
    ALLOCATE(scratch, out->terms, own->term_count);
    for (Index k = 0; k < own->term_count; k++) {
        const LogTerm *term = &own->terms[k];
        LogReading *at = &out->terms[k];
        double multiplier = multipliers[term->r];
        TRY(read_log_term(scratch, own->exact, term, out->point.y, q->is_rounded, at));
        out->holds &= at->holds;
        out->excess +=
            multiplier > 0 ? multiplier * fabs(approximated_value(q, &rule, k, term, at) - at->value) : 0;
        bool can_grow =
            term->x != NO_INDEX && own->exact->A.start[term->x + 1] > own->exact->A.start[term->x];
        out->least_weight = fmin(out->least_weight, can_grow ? multiplier * at->y[0] : INFINITY);
        out->doubt += can_grow && multiplier * at->y[0] < lost ? WIDEST_GAIN * multiplier * at->y[0] : 0;
    }
    return LMI_OK;
}

/* A point of an outer approximation must be exact to show that there is any, unless the logarithms are only
 * costs. Where the model's own value would lose its digits, the program's stands, and the point must hold for
 * that. */
lmi_error review_outcome(Arena *scratch, const Attempts *all, const Review *review, Attempt *attempt,
                         bool *counts)
{
    const Compilation *own = attempt->compilation;
    Outcome *outcome = &attempt->outcome;
    double *near = all->sign > 0 ? &outcome->lower_bound : &outcome->upper_bound;
    bool is_noisy = outcome->status == LMI_OPTIMAL &&
                    fabs(gap_from(all, attempt, outcome->objective + review->noise, error_over_aim)) > 1;
    bool is_read = own->program && own->program->objective_at && !is_noisy;
    bool is_exact = false;
    if (is_read)
        TRY(own->program->objective_at(scratch, own->program->model, &review->point, &outcome->objective));
    *counts = has_feasible_point(outcome) &&
              (all->sign == 0 || outcome->status == LMI_UNBOUNDED || isfinite(outcome->objective));
    if (!*counts || own->quadrature.is_inner)
        return LMI_OK;
    TRY(point_is_within(scratch, review->program, &(Solution){review->point.y, review->point.blocks, NULL},
                        4 * DOUBLE_ROUNDING, -1, &is_exact));
    *near = is_exact && !isnan(*near) ? outcome->objective - all->sign * review->noise : NAN;
    *counts = own->logarithms->are_costs && is_read ? outcome->status != LMI_UNBOUNDED
                                                    : is_exact && review->holds && !is_noisy;
    return *counts && own->model && !own->logarithms->are_costs
               ? model_holds_strictly(scratch, own->model, &review->point, counts)
               : LMI_OK;
}

/* The slope may be lost wherever it is passed on to, so every scalar and every diagonal entry is looked at.
 */
lmi_error review_conflict(Arena *scratch, const Attempt *attempt, bool *holds)
{
    const Compilation *own = attempt->compilation;
    Review ray;
    double *sizes = NULL;
    double *terms = NULL;
    bool uses_logarithm = false;
    TRY(start_review(scratch, attempt, OFFER_RAY, &ray));
    TRY(weigh_multipliers(scratch, &ray, &sizes, &terms));
    for (Index k = 0; k < own->term_count; k++)
        uses_logarithm |= sizes[own->terms[k].r] > 0;
    const Sparse *a = &ray.program->A;
    *holds = true;
    for (Index e = 0; e < a->cols && uses_logarithm; e++)
        for (Index p = a->start[e];
             p < a->start[e + 1] && sizes[e] > 0 && ray.program->row[e] == ray.program->col[e]; p++)
            *holds &= fabs(a->value[p]) * sizes[e] >= LOST * terms[a->row[p]];
    return LMI_OK;
}
