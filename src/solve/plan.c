#include "src/solve/plan.h"

#include <math.h>

#include "src/chordal/convert.h"
#include "src/linalg/normal.h"
#include "src/solve/reuse.h"

enum { SMALLEST_CONVERTED = 24, DENSE_DATA_FACTOR = 10 };
#define THREAD_GAIN 1.6 /* the other predictions are for two threads too */
#define SECONDS_PER_COEFFICIENT 1.2e-7

static void count_clique(CliqueSizes *sizes, Index order)
{
    sizes->smallest = sizes->count++ == 0 ? order : index_min(sizes->smallest, order);
    sizes->largest = index_max(sizes->largest, order);
}

/* A inv(D) A' has at most as many entries as there are pairs in A's columns. Its fill is not counted. */
static void add_linear_step(const Problem *problem, AdmmPlan *plan)
{
    const Sparse *a = &problem->A;
    double m = (double)a->rows;
    double pairs = 0;
    double dense_columns = 0;
    for (Index e = 0; e < a->cols; e++) {
        Index count = a->start[e + 1] - a->start[e];
        pairs += (double)count * (double)count / 2;
        dense_columns += column_is_dense(count, a->rows) ? (double)count * (double)(count - 2) / 2 : 0;
    }
    double entries = fmin(dense_columns < 5 * m * m ? pairs - dense_columns : pairs, m * m / 2);
    plan->setup_seconds = 2e-8 * (double)sparse_count(a) + 1e-10 * pairs + 2e-11 * entries * sqrt(entries);
    plan->iteration_seconds += 1.5e-9 * ((double)sparse_count(a) + entries) + 1.5e-8 * (m + (double)a->cols);
    plan->bytes += 16 * (entries + (double)sparse_count(a));
}

lmi_error plan_admm(Arena *arena, const Problem *problem, const Options *options, AdmmPlan *out)
{
    CliquePolicy policy = admm_clique_policy(options);
    const Memento *memento = reuse_find(options->reuse, problem, &policy);
    CliqueTree *trees = NULL;
    ALLOCATE(arena, trees, problem->cone_count);
    *out = (AdmmPlan){.trees = memento ? memento->trees : trees, .start = memento ? &memento->point : NULL};
    for (Index k = 0; k < problem->cone_count; k++) {
        if (problem->cones[k].kind != CONE_SEMIDEFINITE)
            continue;
        if (!memento)
            TRY(clique_tree_of(arena, problem, k, &policy, &trees[k]));
        for (Index q = 0; q < out->trees[k].cliques.count; q++) {
            Index order = clique_order(&out->trees[k].cliques, q);
            count_clique(&out->cliques, order);
            out->iteration_seconds += policy.cost(order, 0) / THREAD_GAIN;
            out->bytes += 240 * (double)triangle_count(order);
        }
    }
    add_linear_step(problem, out);
    return LMI_OK;
}

/* A clique's Schur complement is dense on the ties to its parent and to all its children. */
static lmi_error converted_seconds(Arena *arena, const CliqueTree *tree, double *seconds)
{
    double *ties = NULL;
    ALLOCATE(arena, ties, tree->cliques.count);
    *seconds = 0;
    for (Index k = tree->cliques.count - 1; k >= 0; k--) {
        double own = (double)triangle_count(clique_separator_order(tree, k));
        if (tree->parent[k] != NO_INDEX)
            ties[tree->parent[k]] += own;
        *seconds += ipm_block_seconds(clique_order(&tree->cliques, k), ties[k] + own, true);
    }
    return LMI_OK;
}

/* A dense Schur complement has a row for each constraint that touches the cone; or with `cliques`, the
 * largest of them. `mark` must be new to `marked_by`. */
static double block_seconds(const Problem *problem, const Cone *cone, const Cliques *cliques, Index mark,
                            Index *marked_by)
{
    const Sparse *a = &problem->A;
    Index largest = 0;
    double rows = 0;
    for (Index k = 1; cliques && k < cliques->count; k++)
        largest = clique_order(cliques, k) > clique_order(cliques, largest) ? k : largest;
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        if (cliques && !(clique_holds(cliques, largest, problem->row[e]) &&
                         clique_holds(cliques, largest, problem->col[e])))
            continue;
        for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
            rows += marked_by[a->row[p]] != mark;
            marked_by[a->row[p]] = mark;
        }
    }
    return ipm_block_seconds(cliques ? clique_order(cliques, largest) : cone->order, rows, false);
}

/* Which cones to convert, and the seconds of an iteration as the sizes alone suggest them. */
typedef struct {
    CliquePolicy policy;
    bool always; /* convert whatever the sizes say */
    Conversion *conversions;
    double whole, converted;
    double dearest; /* of one clique alone, with the constraints that it holds */
} Draft;

static lmi_error choose_conversions(Arena *arena, const Problem *problem, Draft *draft)
{
    Index *marked_by = NULL;
    ALLOCATE(arena, marked_by, problem_constraints(problem));
    ALLOCATE(arena, draft->conversions, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        Conversion *conversion = &draft->conversions[k];
        if (cone->kind != CONE_SEMIDEFINITE)
            continue;
        double whole = block_seconds(problem, cone, NULL, k + 1, marked_by);
        double converted = INFINITY;
        if (cone->order >= SMALLEST_CONVERTED && cone->count < triangle_count(cone->order)) {
            TRY(clique_tree_of(arena, problem, k, &draft->policy, &conversion->tree));
            if (conversion->tree.cliques.count > 1)
                TRY(converted_seconds(arena, &conversion->tree, &converted));
        }
        bool splits = converted < whole || (draft->always && isfinite(converted));
        conversion->kind = splits ? CONVERT_SPLIT : CONVERT_NOTHING;
        if (splits)
            draft->dearest = fmax(draft->dearest,
                                  block_seconds(problem, cone, &conversion->tree.cliques, -k - 1, marked_by));
        draft->whole += whole;
        draft->converted += splits ? converted : whole;
    }
    return LMI_OK;
}

static void describe(IpmPlan *plan)
{
    const Problem *problem = &plan->converted->problem;
    plan->cost = plan->method->cost(plan->ipm);
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->cones[k].kind == CONE_SEMIDEFINITE)
            count_clique(&plan->cliques, problem->cones[k].order);
}

lmi_error plan_structured(Arena *arena, const Problem *problem, Team *team, bool may_iterate, IpmPlan *out)
{
    *out = (IpmPlan){.method = &double_ipm};
    TRY(ipm_analyze_structure(arena, problem, team, may_iterate, &out->ipm));
    if (!out->ipm)
        return LMI_OK;
    TRY(reduction_start(arena, problem, &out->given));
    out->converted = out->given;
    describe(out);
    return LMI_OK;
}

/* Analyzes the problem under these conversions, or none, and keeps the plan if it is the best so far. */
static lmi_error weigh(Arena *arena, const Conversion *conversions, Team *team, IpmPlan *best)
{
    IpmPlan plan = {.given = best->given, .converted = best->given, .method = best->method};
    if (conversions)
        TRY(convert_cliques(arena, conversions, &plan.converted));
    if (best->ipm && plan.converted == best->converted)
        return LMI_OK;
    const Problem *problem = &plan.converted->problem;
    TRY(context_check(arena_context(arena)));
    TRY(plan.method->analyze(arena, problem, team, &plan.ipm));
    describe(&plan);
    if (!best->ipm || plan.cost.seconds < best->cost.seconds)
        *best = plan;
    return LMI_OK;
}

lmi_error plan_ipm(Arena *arena, const Problem *problem, const Options *options, const IpmMethod *method,
                   Team *team, double patience, IpmPlan *out)
{
    Draft draft = {.policy = {options->chordal == SWITCH_ON, options->merge == SWITCH_ON, ipm_clique_cost}};
    *out = (IpmPlan){.method = method};
    TRY(choose_conversions(arena, problem, &draft));
    out->cost.seconds = out->cost.plain_seconds =
        fmax(draft.converted, draft.dearest) + SECONDS_PER_COEFFICIENT * (double)sparse_count(&problem->A);
    if (out->cost.seconds > patience)
        return LMI_OK;
    TRY(reduction_start(arena, problem, &out->given));
    TRY(weigh(arena, draft.conversions, team, out));
    if (out->cost.seconds > draft.whole / 2)
        TRY(weigh(arena, NULL, team, out));

    /* The sizes assume sparse constraints. Dense ones cost a large block far more, so small cliques may pay
     * after all. Finding that out takes a while, so it is done only once the method is certain to run. */
    if (out->cost.seconds < DENSE_DATA_FACTOR * draft.converted || isfinite(patience))
        return LMI_OK;
    Draft finer = {.policy = admm_clique_policy(options), .always = true};
    TRY(choose_conversions(arena, problem, &finer));
    return finer.converted < out->cost.seconds / 2 ? weigh(arena, finer.conversions, team, out) : LMI_OK;
}
