#include "src/api/file_conflict.h"

#include <math.h>

#include "src/api/standard_file.h"
#include "src/chordal/completion.h"
#include "src/linalg/vector.h"

/* One constraint's part of a certificate. */
typedef struct {
    const Block *block;
    const double *values;
    bool is_square, needs_completion; /* otherwise it is zero off its pattern */
} Part;

static lmi_error fill_multiplier(Arena *arena, const Part *part, double scale, Datum *out)
{
    const Block *block = part->block;
    Index n = block->order;
    Matrix *matrix = &out->matrix;
    *matrix = (Matrix){.rows = n, .cols = part->is_square ? n : 1};
    Index entries = matrix->rows * matrix->cols;
    if (entries > MOST_SHOWN_ENTRIES) {
        out->kind = DATUM_SHAPE;
        return LMI_OK;
    }
    ALLOCATE(arena, matrix->re, entries);
    if (!part->is_square) {
        vector_copy(n, part->values, matrix->re);
    } else if (part->needs_completion) {
        TRY(complete_block(arena, block, part->values, matrix->re));
    } else {
        for (Index p = 0; p < block->count; p++) {
            matrix->re[block->row[p] + n * block->col[p]] = part->values[p];
            matrix->re[block->col[p] + n * block->row[p]] = part->values[p];
        }
    }
    vector_scale(entries, scale, matrix->re);
    return LMI_OK;
}

/* The dual side is refuted by X. The primal side is refuted by y, with Z = -A*(y) for the cones. */
static lmi_error find_parts(Arena *arena, const Problem *problem, Solution ray, Part *parts)
{
    bool primal = problem->asked == SIDE_PRIMAL;
    Block *equalities = NULL;
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        const Block *block = &ray.blocks[k];
        if (standard_file_constrains(problem, cone))
            *parts++ = (Part){block, primal ? block->z : block->x, cone->kind == CONE_SEMIDEFINITE,
                              !primal && !cone->open};
    }
    ALLOCATE(arena, equalities, 1);
    equalities->order = problem_constraints(problem);
    equalities->count = equalities->order;
    *parts = (Part){.block = equalities, .values = ray.y};
    return LMI_OK;
}

/* A certificate has no scale of its own, so its largest entry is made 1. */
lmi_error result_file_conflicts(lmi_result *result)
{
    const Compilation *compilation = result->compilation;
    Index count = compilation->summary.constraint_count;
    Solution ray;
    Part *parts = NULL;
    TRY(reduction_undo(result->arena, compilation->lowered, compilation->stated, &result->outcome.point,
                       OFFER_RAY, &ray));
    ALLOCATE(result->arena, parts, compilation->stated->problem.cone_count + 1);
    ALLOCATE(result->arena, result->conflicts, count);
    TRY(find_parts(result->arena, &compilation->stated->problem, ray, parts));
    double largest = 0;
    for (Index k = 0; k < count; k++)
        largest = fmax(largest, vector_largest(parts[k].block->count, parts[k].values));
    for (Index k = 0; k < count; k++) {
        if (vector_largest(parts[k].block->count, parts[k].values) == 0)
            continue;
        Conflict *conflict = &result->conflicts[result->conflict_count++];
        conflict->constraint = k;
        TRY(fill_multiplier(result->arena, &parts[k], 1 / largest, &conflict->multiplier));
        if (is_log_cone(&compilation->file->logarithms,
                        k)) /* its multiplier is spread over an approximation's LMIs */
            conflict->multiplier.kind = DATUM_SHAPE;
    }
    return LMI_OK;
}
