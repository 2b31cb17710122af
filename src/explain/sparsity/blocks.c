#include "src/explain/sparsity/blocks.h"

#include <math.h>

#include "src/chordal/convert.h"
#include "src/prepare/tidy_parts.h"
#include "src/solve/path.h"
#include "src/solve/plan.h"

static const Tidied *tidying_of(const Path *path)
{
    for (const Reduction *link = path->balanced; link; link = link->origin)
        if (link->undo == tidy_undo)
            return link->data;
    return NULL;
}

static lmi_error list_parts(Arena *arena, const Path *path, bool is_model, MatrixBlocks *blocks)
{
    const Problem *input = &path->input->problem;
    const Tidied *tidied = tidying_of(path);
    Index room = 0;
    for (Index k = 0, earlier = 0; k < input->cone_count; k++) {
        const Cone *cone = &input->cones[k];
        if (cone->kind != CONE_SEMIDEFINITE)
            continue;
        const Cliques *parts = tidied && !tidied[k].unchanged ? &tidied[k].parts : NULL;
        for (Index part = 0; part < (parts ? parts->count : 1); part++) {
            RESERVE(arena, blocks->items, room, blocks->count + 1);
            blocks->items[blocks->count++] =
                (MatrixBlock){.source = is_model ? cone->source : earlier,
                              .input_order = cone->order,
                              .rows = parts ? parts->vertex + parts->start[part] : NULL};
        }
        earlier++;
    }
    return LMI_OK;
}

static Index next_matrix_cone(const Problem *problem, Index k)
{
    k++;
    while (k < problem->cone_count && problem->cones[k].kind != CONE_SEMIDEFINITE)
        k++;
    return k;
}

/* After the tidying, every reduction keeps the semidefinite cones in their order. */
static void follow_cones(const Path *path, const Options *options, MatrixBlocks *blocks)
{
    const Conversion *fitting = conversion_plan(path->balanced);
    const Problem *unfitted = fitting ? &path->balanced->origin->problem : &path->balanced->problem;
    const Problem *solved = &path->solved->problem;
    Index before = NO_INDEX;
    Index after = NO_INDEX;
    for (Index b = 0; b < blocks->count; b++) {
        MatrixBlock *block = &blocks->items[b];
        before = next_matrix_cone(unfitted, before);
        ConversionKind kind = fitting ? fitting[before].kind : CONVERT_NOTHING;
        block->is_split_by_form = kind == CONVERT_SPLIT;
        block->is_filled = kind == CONVERT_FILL;
        for (Index left = block->is_split_by_form ? fitting[before].tree.cliques.count : 1; left > 0; left--)
            after = next_matrix_cone(solved, after);
        block->problem = block->is_split_by_form ? unfitted : solved;
        block->cone = block->is_split_by_form ? before : after;
        block->policy = admm_clique_policy(options);
    }
}

static lmi_error follow_ipm(Arena *arena, const Problem *solved, const Options *options, MatrixBlocks *blocks)
{
    Arena *scratch = NULL;
    Team *team = NULL;
    IpmPlan plan;
    TRY(arena_child(arena, &scratch));
    TRY(team_new(scratch, options->threads > 0 ? options->threads : processor_count(), &team));
    TRY(plan_ipm(scratch, solved, options, team, INFINITY, &plan));
    const Conversion *conversions = conversion_plan(plan.converted);
    for (Index b = 0; b < blocks->count; b++) {
        MatrixBlock *block = &blocks->items[b];
        if (block->is_split_by_form)
            continue;
        bool splits = conversions && conversions[block->cone].kind == CONVERT_SPLIT;
        block->is_kept_whole = !splits;
        block->policy.cost = splits ? conversions[block->cone].tree.cost : ipm_clique_cost;
    }
    if (conversions) {
        Options unsplit = *options;
        unsplit.chordal = SWITCH_OFF;
        blocks->ipm_seconds = plan.cost.seconds;
        TRY(plan_ipm(scratch, solved, &unsplit, team, 10 * blocks->ipm_seconds, &plan));
        blocks->unsplit_seconds = plan.cost.seconds;
        blocks->unsplit_is_bound = !plan.ipm;
    }
    arena_free(scratch);
    return LMI_OK;
}

lmi_error matrix_blocks_of(Arena *arena, const Subject *subject, MatrixBlocks *out)
{
    Path path;
    const Options *options = subject->options;
    TRY(subject->program ? path_of_program(arena, subject->program, options, BALANCE_ANY_UNITS, &path)
                         : path_of_standard(arena, subject->problem, BALANCE_ANY_UNITS, &path));
    *out = (MatrixBlocks){.form = path.form};
    TRY(list_parts(arena, &path, subject->program != NULL, out));
    follow_cones(&path, options, out);
    if (options->method == METHOD_IPM && out->count > 0)
        TRY(follow_ipm(arena, &path.solved->problem, options, out));
    return LMI_OK;
}
