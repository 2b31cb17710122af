#include "src/judge/evaluate.h"

#include <math.h>

#include "src/judge/forms.h"
#include "src/linalg/vector.h"
#include "src/sdp/quad_operator.h"

#define LEAST_TERMS (DBL_MIN / QUAD_EPSILON)

/* A side's cones on the program's entries. */
typedef struct {
    double *values, *low, *terms;
} Entries;

static lmi_error entries_new(Arena *arena, Index count, Entries *out)
{
    ALLOCATE(arena, out->values, count);
    ALLOCATE(arena, out->low, count);
    ALLOCATE(arena, out->terms, count);
    return LMI_OK;
}

/* A partial matrix takes its other entries from the solution, where they are exact as they stand. If its
 * cliques cannot vouch for a completion, zeros complete it. */
static lmi_error add_fill(Arena *arena, const Solution *solution, Index k, Side side, Slack *slack)
{
    const Block *block = &solution->blocks[k];
    if (block_is_low_rank(block) && block->count == slack->pattern.count) {
        slack->pattern.vectors = block->vectors;
        slack->pattern.vector_of = block->vector_of;
        slack->is_partial = true;
        return LMI_OK;
    }
    Entries whole;
    TRY(entries_new(arena, block->count, &whole));
    vector_copy(block->count, side_values(block, side), whole.values);
    if (solution->low)
        vector_copy(block->count, side_values(&solution->low->blocks[k], side), whole.low);
    block_overwrite(&slack->pattern, slack->values, block, whole.values);
    if (slack->low)
        block_overwrite(&slack->pattern, slack->low, block, whole.low);
    block_transfer(&slack->pattern, slack->terms, block, whole.terms);
    for (Index p = 0; p < block->count; p++)
        whole.terms[p] = fmax(whole.terms[p], fabs(whole.values[p]));
    *slack =
        (Slack){slack->kind, *block, true, .values = whole.values, .low = whole.low, .terms = whole.terms};
    TRY(block_cliques_suffice(arena, block, whole.values, &slack->is_partial));
    return LMI_OK;
}

static lmi_error cut_into_slacks(Arena *arena, const Problem *program, Side side, const Solution *solution,
                                 Entries entries, Evaluation *out)
{
    ALLOCATE(arena, out->slacks, program->cone_count);
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        Index first = cone->first;
        if (side == SIDE_PRIMAL && cone->kind == CONE_FREE)
            continue;
        out->slacks[k] =
            (Slack){cone->kind,
                    cone_pattern(program, k),
                    .values = entries.values + first,
                    .low = entries.low ? entries.low + first : NULL,
                    .terms = entries.terms + first,
                    .is_sampled = solution->blocks && solution->blocks[k].vectors ? &out->is_sampled : NULL};
        if (side_is_partial(cone, side) && cone->count < full_count(cone))
            TRY(add_fill(arena, solution, k, side, &out->slacks[k]));
        if (cone->forms)
            TRY(join_forms(arena, cone->forms, side == SIDE_DUAL, &out->slacks[k - 1], &out->slacks[k]));
    }
    return LMI_OK;
}

/* Terms that underflow cannot be judged. `counts` is positive where there are any. */
static void mark_underflow(Index count, const double *counts, double *terms)
{
    for (Index p = 0; p < count; p++)
        terms[p] = counts[p] > 0 && terms[p] < LEAST_TERMS ? NAN : terms[p];
}

static lmi_error nonzeros_of(Arena *arena, Index count, const double *values, double **out)
{
    ALLOCATE(arena, *out, count);
    for (Index p = 0; p < count; p++)
        (*out)[p] = values[p] != 0;
    return LMI_OK;
}

static lmi_error evaluate_unknowns(Arena *arena, const Problem *program, double tau, const Solution *solution,
                                   Evaluation *out)
{
    Index m = problem_constraints(program);
    Index count = problem_entries(program);
    Entries entries;

    TRY(entries_new(arena, count, &entries));

    problem_long_slack(program, tau, solution->y, solution->low ? solution->low->y : NULL, entries.values,
                       entries.low);
    problem_slack_terms(program, tau, solution->y, entries.terms);
    double *nonzeros = NULL;
    double *counts = NULL;
    for (Index e = 0; e < count && !counts; e++) {
        if (entries.terms[e] < LEAST_TERMS) {
            TRY(nonzeros_of(arena, m, solution->y, &nonzeros));
            ALLOCATE(arena, counts, count);
            problem_slack_terms(program, 0, nonzeros, counts);
            mark_underflow(count, counts, entries.terms);
        }
    }
    out->sizes = entries.terms;
    out->value = problem_long_gain(program, solution->y, solution->low ? solution->low->y : NULL);
    for (Index j = 0; j < m; j++)
        out->value_terms += fabs(program->b[j] * solution->y[j]);
    return cut_into_slacks(arena, program, SIDE_DUAL, solution, entries, out);
}

static lmi_error evaluate_equations(Arena *arena, const Problem *program, double tau, Entries x,
                                    Evaluation *out)
{
    Index m = problem_constraints(program);
    Entries rows;
    TRY(entries_new(arena, m, &rows));

    problem_apply_terms(program, tau, out->sizes, rows.terms);
    for (Index j = 0; j < m; j++) {
        if (rows.terms[j] < LEAST_TERMS) {
            double *nonzeros = NULL;
            TRY(nonzeros_of(arena, problem_entries(program), out->sizes, &nonzeros));
            problem_apply_terms(program, 0, nonzeros, rows.values);
            mark_underflow(m, rows.values, rows.terms);
            break;
        }
    }
    problem_long_excess(program, tau, x.values, x.low, rows.values, rows.low);
    out->equations = (Slack){CONE_FREE, {.order = m, .count = m}, .values = rows.values, .terms = rows.terms};
    return LMI_OK;
}

static lmi_error evaluate_multipliers(Arena *arena, const Problem *program, double tau,
                                      const Solution *solution, Evaluation *out)
{
    Index count = problem_entries(program);

    Entries entries;

    ALLOCATE(arena, out->sizes, count);
    entries.low = NULL;
    ALLOCATE(arena, entries.values, count);
    ALLOCATE(arena, entries.terms, count);
    solution_gather_x(program, solution, entries.values);
    if (solution->low) {
        ALLOCATE(arena, entries.low, count);
        solution_gather_x(program, solution->low, entries.low);
    }

    TRY(problem_entry_sizes(arena, program, entries.values, out->sizes));
    out->value = problem_long_cost(program, entries.values, entries.low);
    for (Index e = 0; e < count; e++) {
        entries.terms[e] = fabs(entries.values[e]);
        out->value_terms += entry_weight(program, e) * fabs(program->c[e]) * out->sizes[e];
    }
    TRY(evaluate_equations(arena, program, tau, entries, out));
    return cut_into_slacks(arena, program, SIDE_PRIMAL, solution, entries, out);
}

lmi_error evaluate_side(Arena *arena, const Problem *program, Side side, Offer offer,
                        const Solution *solution, Evaluation *out)
{
    *out = (Evaluation){0};
    return (side == SIDE_DUAL ? evaluate_unknowns
                              : evaluate_multipliers)(arena, program, offer == OFFER_POINT, solution, out);
}
