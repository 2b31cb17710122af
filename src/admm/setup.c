#include <math.h>

#include "src/admm/state.h"

CliquePolicy admm_clique_policy(const Options *options)
{
    return (CliquePolicy){options->chordal == SWITCH_ON, options->merge == SWITCH_ON, projection_cost};
}

/* A vertex in many cliques would weigh too much in the consensus, so X is scaled by a diagonal congruence:
 * vertex i by (the number of cliques that hold it)^(-1/4). Entries off the diagonal also get sqrt(2). */
static lmi_error scale_block(Arena *scratch, Admm *admm, const Block *block)
{
    Index offset = block->x - admm->d.x;
    double *weight = NULL;
    ALLOCATE(scratch, weight, block->order);
    for (Index p = 0; p < block->count; p++)
        if (block->row[p] == block->col[p])
            weight[block->row[p]] = 1 / sqrt(sqrt(admm->d.copies[offset + p]));
    for (Index p = 0; p < block->count; p++) {
        double root = block->row[p] == block->col[p] ? 1 : M_SQRT2;
        double congruence = weight[block->row[p]] * weight[block->col[p]];
        admm->scale[offset + p] = root * congruence;
        admm->z_scale[offset + p] = congruence / root;
    }
    return LMI_OK;
}

static lmi_error scale_and_factor(Arena *arena, Admm *admm, Team *team)
{
    const Problem *problem = admm->problem;
    const Decomposition *d = &admm->d;
    Arena *scratch = NULL;
    double *column_scale = NULL;
    ALLOCATE(arena, admm->scale, d->position_count);
    ALLOCATE(arena, admm->z_scale, d->position_count);
    ALLOCATE(arena, admm->inverse_d, d->position_count);
    ALLOCATE(arena, admm->c.position, problem_entries(problem));
    ALLOCATE(arena, admm->c.value, problem_entries(problem));
    for (Index p = 0; p < d->position_count; p++)
        admm->inverse_d[p] = 1 / d->copies[p];
    ALLOCATE(arena, column_scale, problem_entries(problem));
    TRY(arena_child(arena, &scratch));
    for (Index k = 0; k < problem->cone_count; k++)
        TRY(scale_block(scratch, admm, &d->point.blocks[k]));
    arena_free(scratch);
    for (Index e = 0; e < problem_entries(problem); e++) {
        Index position = d->position_of_entry[e];
        column_scale[e] = 1 / admm->z_scale[position];
        if (problem->c[e] != 0) {
            admm->c.position[admm->c.count] = position;
            admm->c.value[admm->c.count++] = column_scale[e] * problem->c[e];
        }
    }
    TRY(context_check(arena_context(arena)));
    KktData data = {&problem->A, column_scale, d->position_of_entry, d->copies};
    return kkt_new(arena, &data, team, &admm->kkt);
}

lmi_error admm_new(Arena *arena, const Problem *problem, const CliqueTree *trees, Team *team, Admm **out)
{
    Index m = problem_constraints(problem);
    Admm *admm = NULL;
    ALLOCATE(arena, admm, 1);
    *admm = (Admm){.arena = arena, .problem = problem, .best_error = INFINITY};
    admm->b_norm = problem_b_norm(problem);
    admm->c_norm = problem_c_norm(problem);
    const Decomposition *d = &admm->d;
    TRY(decompose(arena, problem, trees, &admm->d));
    TRY(context_check(arena_context(arena)));
    TRY(scale_and_factor(arena, admm, team));
    TRY(context_check(arena_context(arena)));
    TRY(projector_new(arena, d, team, &admm->projector));
    TRY(consensus_new(arena, d, team, &admm->consensus));
    TRY(anderson_new(arena, d->slot_count + 1, team, &admm->anderson));
    ALLOCATE(arena, admm->v, d->slot_count + 1);
    ALLOCATE(arena, admm->projected, d->slot_count + 1);
    ALLOCATE(arena, admm->step, d->slot_count + 1);
    ALLOCATE(arena, admm->x, d->position_count);
    ALLOCATE(arena, admm->z, d->position_count);
    ALLOCATE(arena, admm->y, m);
    ALLOCATE(arena, admm->best_x, d->position_count);
    ALLOCATE(arena, admm->best_z, d->position_count);
    ALLOCATE(arena, admm->best_y, m);
    ALLOCATE(arena, admm->embedding.x, problem_entries(problem));
    ALLOCATE(arena, admm->embedding.y, m);
    *out = admm;
    return penalty_start(arena, admm);
}
