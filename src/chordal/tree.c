#include "src/chordal/tree.h"

#include <string.h>

#include "src/base/partition.h"
#include "src/linalg/definite.h"

#define SECONDS_TO_DISSECT 5e-7 /* an iteration must cost this much for each entry of the pattern */

/* Supernodes, of which some have been merged into an ancestor. */
typedef struct {
    Ordering ordering;
    Supernodes nodes;
    Index *leader; /* the supernode that each has become part of */
    Index *order;  /* of each leader's clique */
    Index *ties;   /* likewise, as in CliqueCost */
} Forest;

static Index shared_count(const Supernodes *nodes, Index k)
{
    return nodes->start[k + 1] - nodes->start[k] - nodes->own[k];
}

static bool has_same_separator(const Supernodes *nodes, Index k, Index other)
{
    return shared_count(nodes, k) == shared_count(nodes, other) &&
           memcmp(nodes->vertex + nodes->start[k] + nodes->own[k],
                  nodes->vertex + nodes->start[other] + nodes->own[other],
                  (size_t)shared_count(nodes, k) * sizeof(Index)) == 0;
}

/* Siblings with one separator will form a chain, so their parent is tied to only one of them. */
static lmi_error count_ties(Arena *scratch, Forest *forest)
{
    const Supernodes *nodes = &forest->nodes;
    Index *last_child = NULL; /* from 1 */
    ALLOCATE(scratch, last_child, nodes->count);
    ALLOCATE(scratch, forest->ties, nodes->count);
    for (Index k = 0; k < nodes->count; k++) {
        Index parent = nodes->parent[k];
        if (parent == NO_INDEX)
            continue;
        bool is_chained = last_child[parent] > 0 && has_same_separator(nodes, k, last_child[parent] - 1);
        forest->ties[k] += triangle_count(shared_count(nodes, k));
        forest->ties[is_chained ? k : parent] += triangle_count(shared_count(nodes, k));
        last_child[parent] = k + 1;
    }
    return LMI_OK;
}

static lmi_error start_unmerged(Arena *scratch, Forest *forest)
{
    TRY(partition_new(scratch, forest->nodes.count, &forest->leader));
    ALLOCATE(scratch, forest->order, forest->nodes.count);
    for (Index k = 0; k < forest->nodes.count; k++)
        forest->order[k] = forest->nodes.start[k + 1] - forest->nodes.start[k];
    return count_ties(scratch, forest);
}

static lmi_error plant(Arena *scratch, const Sparse *lower, Ordering ordering, Forest *forest)
{
    forest->ordering = ordering;
    TRY(context_check(arena_context(scratch)));
    TRY(cholesky_supernodes(scratch, lower, ordering, &forest->nodes));
    return start_unmerged(scratch, forest);
}

/* Merges each clique into its parent where the two together then cost at most `ratio` times as much. */
static void merge_pass(Forest *forest, CliqueCost cost, double ratio)
{
    const Supernodes *nodes = &forest->nodes;
    for (Index k = 0; k < nodes->count; k++) {
        if (forest->leader[k] != k || nodes->parent[k] == NO_INDEX)
            continue;
        Index parent = partition_find(forest->leader, nodes->parent[k]);
        Index together = forest->order[parent] + forest->order[k] - shared_count(nodes, k);
        Index ties = forest->ties[parent] + forest->ties[k] - 2 * triangle_count(shared_count(nodes, k));
        double apart =
            cost(forest->order[parent], forest->ties[parent]) + cost(forest->order[k], forest->ties[k]);
        if (cost(together, ties) <= ratio * apart) {
            forest->ties[parent] = ties;
            forest->leader[k] = parent;
            forest->order[parent] = together;
        }
    }
}

/* The merges that save most come first, as in a greedy method, but in a few linear passes. */
static void merge(Forest *forest, CliqueCost cost)
{
    static const double ratios[] = {0.55, 0.6, 0.7, 0.8, 0.9, 0.95, 1, 1};
    for (size_t pass = 0; pass < sizeof ratios / sizeof *ratios; pass++)
        merge_pass(forest, cost, ratios[pass]);
}

static double total_cost(const Forest *forest, CliqueCost cost)
{
    double total = 0;
    for (Index k = 0; k < forest->nodes.count; k++)
        if (forest->leader[k] == k)
            total += cost(forest->order[k], forest->ties[k]);
    return total;
}

/* Nested dissection wins on meshes, but takes longer. It is tried where that is little beside a solve. */
static lmi_error best_forest(Arena *scratch, const Sparse *lower, const CliquePolicy *policy, Forest *best)
{
    Forest other;
    TRY(plant(scratch, lower, ORDER_MINIMUM_DEGREE, best));
    if (policy->merge)
        merge(best, policy->cost);
    double cost = total_cost(best, policy->cost);
    if (cost < SECONDS_TO_DISSECT * (double)sparse_count(lower) ||
        16 * sparse_count(lower) > triangle_count(lower->rows))
        return LMI_OK;
    TRY(plant(scratch, lower, ORDER_DISSECTION, &other));
    if (policy->merge)
        merge(&other, policy->cost);
    if (total_cost(&other, policy->cost) < cost)
        *best = other;
    return LMI_OK;
}

/* A merged clique is its leader's supernode and the own vertices of the others. Parents come out first. */
static lmi_error harvest(Arena *arena, Arena *scratch, Forest *forest, CliqueTree *tree)
{
    const Supernodes *nodes = &forest->nodes;
    Cliques *cliques = &tree->cliques;
    Index *number = NULL;
    Index *next = NULL;
    TRY(context_check(arena_context(scratch)));
    ALLOCATE(scratch, number, nodes->count);
    ALLOCATE(arena, cliques->start, nodes->count + 1);
    ALLOCATE(arena, tree->parent, nodes->count);
    cliques->count = 0;
    for (Index k = nodes->count - 1; k >= 0; k--) {
        if (forest->leader[k] != k) {
            number[k] = number[forest->leader[k]];
            continue;
        }
        number[k] = cliques->count++;
        cliques->start[number[k]] = forest->order[k];
        tree->parent[number[k]] = nodes->parent[k] == NO_INDEX ? NO_INDEX : number[nodes->parent[k]];
    }
    Index total = index_accumulate(cliques->start, cliques->count);
    ALLOCATE(arena, cliques->vertex, total);
    DUPLICATE(scratch, next, cliques->start, cliques->count);
    for (Index k = 0; k < nodes->count; k++) {
        Index end = forest->leader[k] == k ? nodes->start[k + 1] : nodes->start[k] + nodes->own[k];
        for (Index p = nodes->start[k]; p < end; p++)
            cliques->vertex[next[number[k]]++] = nodes->vertex[p];
    }
    for (Index k = 0; k < cliques->count; k++)
        index_sort(cliques->vertex + cliques->start[k], clique_order(cliques, k));
    return LMI_OK;
}

static bool holds_separator(const CliqueTree *tree, Index holder, Index k)
{
    const Cliques *cliques = &tree->cliques;
    for (Index p = cliques->start[k]; p < cliques->start[k + 1]; p++)
        if (clique_holds(cliques, tree->parent[k], cliques->vertex[p]) &&
            !clique_holds(cliques, holder, cliques->vertex[p]))
            return false;
    return true;
}

/* A clique hangs from its elder sibling where that holds its separator too. The cliques of an arrow then form
 * a chain, not a star whose centre ties them all together. */
static lmi_error chain_siblings(Arena *scratch, CliqueTree *tree)
{
    Index *youngest = NULL; /* child of each clique so far; the first clique is nobody's */
    ALLOCATE(scratch, youngest, tree->cliques.count);
    for (Index k = 0; k < tree->cliques.count; k++) {
        Index parent = tree->parent[k];
        if (parent == NO_INDEX)
            continue;
        if (youngest[parent] > 0 && holds_separator(tree, youngest[parent], k))
            tree->parent[k] = youngest[parent];
        youngest[parent] = k;
    }
    return LMI_OK;
}

static lmi_error single_clique(Arena *arena, Index order, CliqueTree *tree)
{
    tree->cliques.count = 1;
    ALLOCATE(arena, tree->cliques.start, 2);
    ALLOCATE(arena, tree->parent, 1);
    TRY(partition_new(arena, order, &tree->cliques.vertex));
    tree->cliques.start[1] = order;
    tree->parent[0] = NO_INDEX;
    return LMI_OK;
}

/* The forest is left in the scratch arena. */
static lmi_error grow_tree(Arena *arena, Arena *scratch, const Problem *problem, const Cone *cone,
                           const CliquePolicy *policy, Forest *forest, CliqueTree *out)
{
    Sparse lower;
    Triangle pattern = {cone->order, cone->count, problem->row + cone->first, problem->col + cone->first,
                        .value = NULL};
    TRY(triangle_columns(scratch, &pattern, &lower));
    TRY(best_forest(scratch, &lower, policy, forest));
    if (policy->merge && policy->cost(cone->order, 0) <= total_cost(forest, policy->cost))
        return single_clique(arena, cone->order, out);
    TRY(harvest(arena, scratch, forest, out));
    return chain_siblings(scratch, out);
}

lmi_error clique_tree_of(Arena *arena, const Problem *problem, Index cone, const CliquePolicy *policy,
                         CliqueTree *out)
{
    const Cone *own = &problem->cones[cone];
    out->cost = policy->cost;
    if (!policy->decompose || own->count == triangle_count(own->order))
        return single_clique(arena, own->order, out);

    Arena *scratch = NULL;
    Forest forest;
    TRY(arena_child(arena, &scratch));
    TRY(grow_tree(arena, scratch, problem, own, policy, &forest, out));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error clique_steps_of(Arena *arena, const Problem *problem, Index cone, const CliquePolicy *policy,
                          CliqueSteps *out)
{
    Arena *scratch = NULL;
    Forest forest;
    const Supernodes *nodes = &forest.nodes;
    *out = (CliqueSteps){.unmerged.cost = policy->cost, .merged.cost = policy->cost};
    TRY(arena_child(arena, &scratch));
    TRY(grow_tree(arena, scratch, problem, &problem->cones[cone], policy, &forest, &out->merged));
    TRY(start_unmerged(scratch, &forest));
    TRY(harvest(arena, scratch, &forest, &out->unmerged));
    TRY(chain_siblings(scratch, &out->unmerged));
    out->ordering = forest.ordering;
    ALLOCATE(arena, out->place, problem->cones[cone].order);
    for (Index k = 0, next = 0; k < nodes->count; k++)
        for (Index p = nodes->start[k]; p < nodes->start[k] + nodes->own[k]; p++)
            out->place[nodes->vertex[p]] = next++;
    arena_free(scratch);
    return LMI_OK;
}

Index clique_separator_order(const CliqueTree *tree, Index k)
{
    const Cliques *cliques = &tree->cliques;
    Index parent = tree->parent[k];
    Index shared = 0;
    for (Index p = cliques->start[k]; p < cliques->start[k + 1] && parent != NO_INDEX; p++)
        shared += clique_holds(cliques, parent, cliques->vertex[p]);
    return shared;
}
