#include "src/explain/sparsity/blocks.h"

#include <math.h>

#include "src/chordal/convert.h"
#include "src/prepare/components.h"
#include "src/prepare/face.h"
#include "src/solve/formulation.h"
#include "src/solve/plan.h"

/* Carries some rows of a cone back through the faces that the sieve found, to the input's cone. */
static lmi_error trace_rows(Arena *arena, const Reduction *link, Index *cone, Index count, const Index **rows)
{
    for (; face_of(link); link = link->origin) {
        const Problem *old = &link->origin->problem;
        Index *kept = NULL;
        Index *traced = NULL;
        Index k = 0;
        for (Index first = 0;; k++) {
            const ConeFace *face = &face_of(link)->cones[k];
            ALLOCATE(arena, kept, old->cones[k].order);
            first += (face_rows(face, old->cones[k].order, kept) > 0) + (face->is_removed != NULL);
            if (first > *cone)
                break;
        }
        ALLOCATE(arena, traced, count);
        for (Index i = 0; i < count; i++)
            traced[i] = kept[*rows ? (*rows)[i] : i];
        *rows = face_of(link)->cones[k].is_removed ? traced : *rows;
        *cone = k;
    }
    return LMI_OK;
}

static lmi_error list_parts(Arena *arena, const Formulation *formulation, bool is_model, MatrixBlocks *blocks)
{
    const Components *split = components_of(formulation->program);
    const Reduction *link = split ? formulation->program->origin : formulation->program;
    Index room = 0;
    for (Index k = 0, earlier = 0; k < link->problem.cone_count; k++) {
        const Cone *cone = &link->problem.cones[k];
        if (cone->kind != CONE_SEMIDEFINITE)
            continue;
        const Cliques *parts = split && !split[k].unchanged ? &split[k].parts : NULL;
        for (Index part = 0; part < (parts ? parts->count : 1); part++) {
            const Index *rows = parts ? parts->vertex + parts->start[part] : NULL;
            Index source = k;
            TRY(trace_rows(arena, link, &source, parts ? clique_order(parts, part) : cone->order, &rows));
            RESERVE(arena, blocks->items, room, blocks->count + 1);
            blocks->items[blocks->count++] =
                (MatrixBlock){.source = is_model ? cone->source : earlier,
                              .input_order = formulation->input->problem.cones[source].order,
                              .rows = rows};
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

/* After the split into components, every reduction keeps the semidefinite cones in their order. */
static void follow_cones(const Formulation *formulation, const Options *options, MatrixBlocks *blocks)
{
    const Conversion *fitting = conversion_plan(formulation->presolved);
    const Problem *unfitted =
        fitting ? &formulation->presolved->origin->problem : &formulation->presolved->problem;
    const Problem *solved = &formulation->standard->problem;
    Index before = NO_INDEX;
    Index after = NO_INDEX;
    for (Index b = 0; b < blocks->count; b++) {
        MatrixBlock *block = &blocks->items[b];
        before = next_matrix_cone(unfitted, before);
        ConversionKind kind = fitting ? fitting[before].kind : CONVERT_NOTHING;
        block->is_split_by_form = kind == CONVERT_SPLIT;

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
    TRY(plan_ipm(scratch, solved, options, &double_ipm, team, INFINITY, &plan));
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
        TRY(plan_ipm(scratch, solved, &unsplit, &double_ipm, team, 10 * blocks->ipm_seconds, &plan));
        blocks->unsplit_seconds = plan.cost.seconds;
        blocks->unsplit_is_bound = !plan.ipm;
    }
    arena_free(scratch);
    return LMI_OK;
}

lmi_error matrix_blocks_of(Arena *arena, const Subject *subject, MatrixBlocks *out)
{
    Formulation formulation;
    const Options *options = subject->options;
    TRY(formulate(arena, subject->program ? &subject->program->problem : subject->problem,
                  subject->program != NULL, options, &formulation, NULL));
    *out = (MatrixBlocks){.form = formulation.form};
    TRY(list_parts(arena, &formulation, subject->program != NULL, out));
    follow_cones(&formulation, options, out);
    if (options->method == METHOD_IPM && out->count > 0)
        TRY(follow_ipm(arena, &formulation.standard->problem, options, out));
    return LMI_OK;
}
