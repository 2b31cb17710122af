/* Max-cut on a cycle of odd length n. Its optimum has rank 2, and the sum of X over the edges is -n
 * cos(pi/n). */
#include <math.h>

#include "src/judge/examine.h"
#include "src/lowrank/sweeps.h"
#include "src/sdp/builder.h"
#include "src/sdp/low_rank.h"
#include "tests/unit/harness.h"

#define TOLERANCE 1e-6

typedef struct {
    Problem problem;
    Index offers;
    Solution last;
    Finding point, bound;
} Cycle;

static Problem cycle_problem(Index n)
{
    Builder builder;
    Problem problem;
    ASSERT_OK(builder_start(test_arena, &builder));
    ASSERT_OK(builder_cone(&builder, (Cone){.kind = CONE_SEMIDEFINITE, .order = n}));
    for (Index j = 0; j < n; j++) {
        ASSERT_OK(builder_entry(&builder, j, j, 0));
        ASSERT_OK(builder_coefficient(&builder, j, 1));
        if (j + 1 < n)
            ASSERT_OK(builder_entry(&builder, j + 1, j, 0.5));
        if (j == 0)
            ASSERT_OK(builder_entry(&builder, n - 1, 0, 0.5));
    }
    ASSERT_OK(builder_finish(&builder, n, &problem));
    for (Index j = 0; j < n; j++)
        problem.b[j] = 1;
    return problem;
}

static Finding finding_on(const Cycle *cycle, Side side, const Solution *solution)
{
    Finding finding;
    ASSERT_OK(
        examine(test_arena, &cycle->problem, (Hypothesis){side, OFFER_POINT, true}, solution, &finding));
    return finding;
}

static lmi_error receive(void *data, const Solution *solution, Offer offer, bool *accepted)
{
    (void)offer;
    Cycle *cycle = data;
    cycle->offers++;
    cycle->point = finding_on(cycle, SIDE_DUAL, solution);
    cycle->bound = finding_on(cycle, SIDE_PRIMAL, solution);
    *accepted = cycle->point.holds && cycle->bound.holds;
    return solution_copy(test_arena, &cycle->problem, solution, &cycle->last);
}

static double allowance(void *data, double objective)
{
    (void)data;
    return TOLERANCE * fabs(objective);
}

/* From a cut, which no sweep leaves. */
static Cycle solve_from_rank_one(Index n)
{
    Cycle cycle = {.problem = cycle_problem(n)};
    Monitor monitor = {.context = arena_context(test_arena),
                       .deadline = INFINITY,
                       .iteration_limit = 10000,
                       .tolerance = TOLERANCE,
                       .receive = receive,
                       .allowance = allowance,
                       .receiver_data = &cycle,
                       .stop = LMI_INACCURATE};
    LowRankPlan plan;
    Sweeper *sweeper = NULL;
    ASSERT_OK(lowrank_plan(test_arena, &cycle.problem, &plan));
    Iterate it = {test_arena, plan.layout, &monitor, .last_iteration = INDEX_MAX};
    ASSERT_OK(sweeper_new(&it, &sweeper));
    for (Index i = 0; i < n; i++)
        for (Index k = 0; k < it.v.width; k++)
            tall_set(&it.v, plan.layout->row_of[i], k, k > 0 ? 0 : i % 2 ? 1 : -1);
    ASSERT_OK(sweeper_run(sweeper, false));
    ck_assert(monitor.accepted);
    return cycle;
}

REPEATED_TEST(a_saddle_point_is_refused_and_left, 4)
{
    Index n = 5 + 32 * _i;
    Cycle cycle = solve_from_rank_one(n);
    double optimum = -(double)n * cos(M_PI / (double)n);
    ck_assert_int_gt(cycle.offers, 1);
    ck_assert_double_le((double)cycle.point.value, optimum);
    ck_assert_double_ge((double)cycle.bound.value, optimum);
    ck_assert_double_le((double)(cycle.bound.value - cycle.point.value), TOLERANCE * (double)n);
}

TEST(vectors_vouch_only_for_their_own_matrix)
{
    Cycle cycle = solve_from_rank_one(21);
    Block *block = cycle.last.blocks;
    ck_assert(finding_on(&cycle, SIDE_PRIMAL, &cycle.last).holds);
    block->x[1] -= 1e-9;
    ck_assert(!finding_on(&cycle, SIDE_PRIMAL, &cycle.last).holds);

    /* Vectors that are too long match entries beyond the cone. */
    block->x[1] += 1e-9;
    for (Index p = 0; p < block->count; p++)
        block->x[p] *= block->row[p] == block->col[p] ? 1 : 1.001 * 1.001;
    for (Index i = 0; i < block->order; i++)
        block->vectors->scale[i] *= 1.001;
    ck_assert(!finding_on(&cycle, SIDE_PRIMAL, &cycle.last).holds);
}
