#include "src/solve/fractions.h"

#include <math.h>

#include "src/prepare/exposed.h"
#include "src/restore/restore.h"

#define MOST_SECONDS 1.0

/* The ray's X on the rows that it removes, where it is definite. */
static lmi_error restrict_multipliers(Arena *arena, const Reduction *link, const Solution *ray, Solution *out)
{
    const Problem *program = &link->origin->problem;
    Solution pattern = {0};
    TRY(solution_whole_pattern(arena, &link->problem, &pattern));
    TRY(solution_like(arena, &link->problem, &pattern, false, out));
    for (Index k = 0, next = 0; k < program->cone_count; k++) {
        Index *rows = NULL;
        BlockIndex index;
        ALLOCATE(arena, rows, program->cones[k].order);
        if (face_rows(&face_of(link)->cones[k], program->cones[k].order, rows) == 0)
            continue;
        Block *block = &out->blocks[next++];
        TRY(block_index_new(arena, &ray->blocks[k], &index));
        for (Index p = 0; p < block->count; p++) {
            Index place = block_find(&index, rows[block->row[p]], rows[block->col[p]]);
            block->x[p] = place == NO_INDEX ? 0 : ray->blocks[k].x[place];
        }
    }
    return LMI_OK;
}

/* With its gain as it comes, and else with none. */
static lmi_error restore_ray(Arena *arena, Side side, const Solution *rough, RoundedRay *out)
{
    const Problem *program = &out->link->problem;
    Spectrum spectrum;
    TRY(spectrum_new(arena, program, side, OFFER_RAY, rough, &spectrum));
    for (int has_gain = spectrum.gain > 0; has_gain >= 0 && !out->finding.proves; has_gain--) {
        Restored restored;
        spectrum.gain = has_gain ? spectrum.gain : 0;
        out->finding = (Finding){0};
        TRY(restore(arena, &spectrum, (Restoration){.solver = SOLVE_IN_QUAD, .most_seconds = MOST_SECONDS},
                    &restored));
        if (isfinite(restored.error))
            TRY(examine(arena, program, (Hypothesis){side, OFFER_RAY, false}, &restored.solution,
                        &out->finding));
        out->ray = restored.solution;
        out->finding.proves &= out->finding.is_interior;
        out->finding.exposes &= out->finding.is_inside;
    }
    return LMI_OK;
}

/* A face is right if an exact ray lies in its complement. */
static lmi_error confirm(Arena *arena, const Reduction *link, Face *face, RoundedRay *out)
{
    Face *complement = NULL;
    Solution rough;
    Solution *exact = NULL;
    ALLOCATE(arena, complement, 1);
    TRY(face_complement(arena, &link->problem, face, complement));
    *out = (RoundedRay){.link = link, .face = face};
    TRY(reduce_to_face(arena, complement, &out->link));
    if (complement->side == SIDE_PRIMAL) {
        TRY(restrict_multipliers(arena, out->link, face->ray, &rough));
        return restore_ray(arena, SIDE_PRIMAL, &rough, out);
    }
    TRY(solution_zero(arena, &out->link->problem, &rough));
    rough.y = face->ray->y;
    TRY(restore_ray(arena, SIDE_DUAL, &rough, out));
    if (!out->finding.exposes)
        return LMI_OK;
    ALLOCATE(arena, exact, 1); /* a large multiple of it will be added to points */
    face->ray = exact;
    return reduction_undo(arena, out->link, link, &out->ray, OFFER_RAY, exact);
}

lmi_error round_to_fractions(Arena *arena, const Reduction *link, Side side, const Solution *ray,
                             RoundedRay *out)
{
    FaceKind kind = FACE_OF_FRACTIONS;
    *out = (RoundedRay){0};
    for (Rounding rounding = ROUND_FINELY; rounding <= ROUND_COARSELY; rounding++) {
        Face *face = NULL;
        ALLOCATE(arena, face, 1);
        TRY(exposed_face(arena, &link->problem, side, ray, rounding, face, &kind));
        if (kind == FACE_OF_FRACTIONS || kind == FACE_OF_ROWS)
            TRY(confirm(arena, link, face, out));
        if (out->finding.proves || out->finding.exposes || kind == FACE_OF_ROWS || kind == FACE_UNKNOWN)
            break;
    }
    return LMI_OK;
}
