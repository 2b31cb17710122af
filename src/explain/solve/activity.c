/* Near an optimum a slack and its multiplier nearly commute, and the least eigenvalue of one goes with the
 * largest of the other. The product of each such pair is small, so the one that is far smaller than its
 * partner is taken for zero. They are compared in balanced units, where the tolerance has its meaning. */
#include "src/explain/solve/activity.h"

#include <float.h>
#include <math.h>

#include "src/explain/solve/spectrum.h"
#include "src/linalg/vector.h"

/* The sum of the cubes of the orders of the LMIs whose ranks are found. */
#define MOST_RANK_WORK 3e8

typedef struct {
    double noise;  /* anything smaller is zero */
    double ratio;  /* by which one of a pair must exceed the other */
    double middle; /* where both are zero, an interior-point method leaves both below this */
    bool has_slacks;
} Thresholds;

static State state_of(const Thresholds *limits, double slack, double multiplier)
{
    if (!limits->has_slacks)
        return multiplier > limits->middle ? STATE_ACTIVE : STATE_UNCLEAR;
    if (multiplier > limits->noise && multiplier > limits->ratio * slack)
        return STATE_ACTIVE;
    if (slack > limits->noise && slack > limits->ratio * multiplier)
        return STATE_INACTIVE;
    return slack <= limits->middle ? STATE_WEAKLY_ACTIVE : STATE_UNCLEAR;
}

static void judge_entries(const Thresholds *limits, Spectrum slack, Spectrum multiplier, Activity *out)
{
    for (Index k = 0; k < slack.count; k++) {
        State state = state_of(limits, slack.values[k], multiplier.values[k]);
        Index named = out->count[STATE_ACTIVE] + out->count[STATE_WEAKLY_ACTIVE];
        if (state >= STATE_WEAKLY_ACTIVE && named < MOST_NAMED_ENTRIES)
            out->active_entries[named] = k;
        out->count[state]++;
    }
}

static void judge_eigenvalues(Thresholds limits, Spectrum slack, Spectrum multiplier, Activity *out)
{
    Index n = slack.count;
    Index counts[STATES] = {0};
    State last = STATE_INACTIVE;
    double largest = fmax(vector_largest(n, slack.values), vector_largest(n, multiplier.values));
    limits.noise += (double)n * DBL_EPSILON * largest;
    for (Index k = 0; k < n; k++) {
        State state = state_of(&limits, slack.values[k], multiplier.values[n - 1 - k]);
        counts[state]++;
        last = state > last ? state : last;
    }
    out->count[last] = 1;
    out->slack_rank = counts[STATE_INACTIVE];
    out->multiplier_rank = counts[STATE_ACTIVE];
}

/* Without eigenvalues: the multiplier's largest is at least its largest diagonal entry, and the slack's least
 * is at most their inner product over the multiplier's trace. */
static lmi_error judge_large(Arena *scratch, const Thresholds *limits, const Pair *pair, Activity *out)
{
    const Block *block = pair->block;
    double largest = 0;
    double trace = 0;
    for (Index p = 0; p < block->count; p++) {
        if (block->row[p] != block->col[p])
            continue;
        largest = fmax(largest, pair->multiplier.values[p] / pair->multiplier.unit[block->row[p]]);
        trace += pair->multiplier.values[p] * pair->slack.unit[block->row[p]];
    }
    double least = trace > 0 ? pair_inner_product(pair) / trace : INFINITY;
    if (limits->has_slacks && state_of(limits, least, largest) != STATE_ACTIVE)
        TRY(least_eigenvalue(scratch, pair, &pair->slack, BALANCED_UNITS, &least));
    out->count[state_of(limits, least, largest)] = 1;
    return LMI_OK;
}

static lmi_error judge(Arena *scratch, const Thresholds *limits, const Pair *pair, double *work,
                       Activity *out)
{
    Spectrum slack = {0};
    Spectrum multiplier = {0};
    double cost = pair->kind == CONE_SEMIDEFINITE ? pow((double)pair->block->order, 3) : 0;
    if (pair->kind != CONE_SEMIDEFINITE || *work + cost <= MOST_RANK_WORK) {
        TRY(spectrum_of(scratch, pair, &pair->slack, BALANCED_UNITS, &slack));
        TRY(spectrum_of(scratch, pair, &pair->multiplier, BALANCED_UNITS, &multiplier));
    }
    if (slack.count == 0 || multiplier.count == 0)
        return pair->kind == CONE_SEMIDEFINITE ? judge_large(scratch, limits, pair, out) : LMI_OK;
    *work += cost;
    if (pair->kind == CONE_NONNEGATIVE)
        judge_entries(limits, slack, multiplier, out);
    else
        judge_eigenvalues(*limits, slack, multiplier, out);
    return LMI_OK;
}

lmi_error find_activities(Arena *arena, const Pairs *pairs, bool has_slacks, Activity **out)
{
    double tolerance = pairs->solved->outcome->statistics.tolerance;
    Thresholds limits = {3 * tolerance, pow(tolerance, -0.25), 3 * sqrt(tolerance), has_slacks};
    double work = 0;
    ALLOCATE(arena, *out, pairs->count);
    for (Index k = 0; k < pairs->count; k++) {
        const Pair *pair = &pairs->pairs[k];
        Arena *scratch = NULL;
        (*out)[k] = (Activity){.slack_rank = NO_INDEX, .multiplier_rank = NO_INDEX};
        if (pair->kind == CONE_FREE || pair->is_idle)
            continue;
        TRY(context_check(arena_context(arena)));
        TRY(arena_child(arena, &scratch));
        TRY(judge(scratch, &limits, pair, &work, &(*out)[k]));
        arena_free(scratch);
    }
    return LMI_OK;
}
