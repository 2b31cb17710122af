/* A matrix inequality becomes a semidefinite cone, which holds the mean of each entry and its mirror. */
#include "lang/lower/lowerer.h"
#include "lang/syntax/limits.h"
#include "src/base/memory.h"
#include "src/base/random.h"
#include "src/linalg/vector.h"
#include "src/sdp/unexpanded.h"

enum {
    COEFFICIENTS_BEFORE_ROOM = 1 << 14,
    COEFFICIENTS_BEFORE_FORESIGHT = 1 << 22,
    SAMPLES = 101,
    BYTES_PER_COEFFICIENT = 16
};

static lmi_error lower_pair(Lowerer *l, const Expr *own, const Expr *expr, const Entries *at)
{
    const Problem *problem = &l->builder.problem;
    bool has_mirror = at->row != at->col;
    adjoint_clear(&l->adjoint);
    if (expr)
        TRY(pull_entry(l, expr, at->row, at->col, REAL_PART, has_mirror));
    if (has_mirror && find_difference(l))
        TRY(note_asymmetry(l, own, expr, at));
    if (has_mirror)
        merge_mirror(l);
    bool is_covered = unexpanded_covers(problem->cones[problem->cone_count - 1].unexpanded, at->row, at->col);
    return lane_is_zero(l, LANE_ENTRY) && !is_covered ? LMI_OK : emit_entry(l, LANE_ENTRY, at->row, at->col);
}

/* Refuses an LMI that is sure to be too large, without filling the memory first. Its first entries may be
 * unlike the rest, so they only raise the suspicion. Half of all entries have the median's coefficients. */
static lmi_error foresee_size(Lowerer *l, const Expr *expr, const Entries *at, double coefficients_so_far)
{
    double most = fmin(MOST_COEFFICIENTS, memory_limit() / BYTES_PER_COEFFICIENT);
    if (coefficients_so_far * (double)at->pattern.count / (double)at->next <= most)
        return LMI_OK;
    double counts[SAMPLES] = {0};
    for (Index k = 0; k < SAMPLES; k++) {
        Index place =
            pattern_place(&at->pattern, (Index)(random_mix((uint64_t)k + 1) % (uint64_t)at->pattern.count));
        TRY(pull_entry(l, expr, place % at->rows, place / at->rows, REAL_PART, false));
        for (Index t = 1; t < l->adjoint.tally_count; t++)
            counts[k] += tally_value(&l->adjoint.tallies[t], LANE_ENTRY) != 0;
    }
    vector_sort(SAMPLES, counts);
    double entries = (double)(at->pattern.places ? at->pattern.count : triangle_count(at->rows));
    double median = counts[SAMPLES / 2];
    if (median * entries / 2 <= most)
        return LMI_OK;
    return FAULT(&l->faults, l->node, LMI_TOO_DENSE, median * entries, most);
}

/* Room for the rest of a large LMI, if it goes on as it began, saves copying it as it grows. */
static lmi_error make_room(Lowerer *l, const Entries *at, double coefficients_so_far)
{
    const Problem *problem = &l->builder.problem;
    double entries = (double)(at->pattern.places ? at->pattern.count : triangle_count(at->rows));
    double expected = coefficients_so_far * entries / (double)problem->cones[problem->cone_count - 1].count;
    return builder_reserve(&l->builder, 0, (Index)fmin(expected, 4.0 * COEFFICIENTS_BEFORE_FORESIGHT));
}

static lmi_error lower_pairs(Lowerer *l, const Expr *own, const Expr *expr, Entries *entries)
{
    Index before = sparse_count(&l->builder.problem.A);
    bool has_foreseen = false;
    bool has_room = false;
    while (entries_next(entries)) {
        TRY(lower_pair(l, own, expr, entries));
        Index added = sparse_count(&l->builder.problem.A) - before;
        if (!has_room && added > COEFFICIENTS_BEFORE_ROOM) {
            TRY(make_room(l, entries, (double)added));
            has_room = true;
        }
        if (!has_foreseen && added > COEFFICIENTS_BEFORE_FORESIGHT) {
            TRY(foresee_size(l, expr, entries, (double)added));
            has_foreseen = true;
        }
    }
    return LMI_OK;
}

lmi_error lower_matrix(Lowerer *l, const Expr *own, Cone cone, const Expr **lowered)
{
    bool is_real = true;
    Entries entries;
    *lowered = own;
    TRY(judge_real(l, own, &is_real));
    if (!is_real)
        TRY(embed_complex(&l->model->graph, own, lowered));
    TRY(entries_start(l, *lowered, true, &entries));
    cone.kind = CONE_SEMIDEFINITE;
    cone.order = (*lowered)->rows;
    TRY(walk_spend(&l->walk, 20 * (double)cone.order));
    Unexpanded *products = NULL;
    const Expr *rest = *lowered;
    if (is_real)
        TRY(split_off_products(l, own, &products, &rest));
    cone.unexpanded = products;
    TRY(builder_cone(&l->builder, cone));
    TRY(lower_pairs(l, own, rest, &entries));
    return check_stakes(l);
}

lmi_error lower_lmi(Lowerer *l, Index constraint)
{
    Origin *origin = &l->lowering->origins[constraint];
    origin->cone = l->builder.problem.cone_count;
    Cone cone = {.strict = l->model->constraints[constraint].strict, .source = constraint};
    return lower_matrix(l, origin->expr, cone, &origin->expr);
}
