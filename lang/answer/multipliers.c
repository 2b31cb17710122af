/* Multipliers, in the shapes of their constraints. */
#include "lang/answer/point.h"
#include "lang/polynomial/moments.h"
#include "src/linalg/matrix/storage.h"

/* The Lagrangian holds <X, a - b>, so a maximum falls by X as b grows, and a minimum rises by X.
 * A certificate has nothing to do with the objective. */
static lmi_error entrywise_multiplier(Arena *arena, const Point *point, Index constraint, Matrix *out)
{
    const Origin *origin = point_origin(point, constraint);
    const Cone *cone = point_cone(point, constraint);
    const Row *rows = point->model->lowering->rows + origin->first_row;
    bool is_of_maximum = model_maximizes(point->model) && point->request->kind != POINT_CERTIFICATE;
    double sign = cone->kind == CONE_FREE && is_of_maximum ? -1 : 1;
    Assembly assembly;
    TRY(assembly_start(arena, origin->expr->rows, origin->expr->cols, cone->order, &assembly));
    for (Index k = 0; k < cone->order; k++) {
        double share = sign * point_block(point, constraint)->x[k] / (rows[k].is_mirrored ? 2 : 1);
        Scalar value = rows[k].is_imaginary ? scalar_of(0, share) : share;
        if (rows[k].row != NO_INDEX)
            TRY(assembly_add(&assembly, rows[k].row, rows[k].col, value));
        if (rows[k].is_mirrored)
            TRY(assembly_add(&assembly, rows[k].col, rows[k].row, rows[k].is_opposed ? -value : value));
    }
    return assembly_finish(&assembly, out);
}

static lmi_error mirror_block(Arena *arena, const Block *block, Matrix *out)
{
    Assembly assembly;
    TRY(assembly_start(arena, block->order, block->order, 2 * block->count, &assembly));
    for (Index k = 0; k < block->count; k++) {
        TRY(assembly_add(&assembly, block->row[k], block->col[k], block->x[k]));
        if (block->row[k] != block->col[k])
            TRY(assembly_add(&assembly, block->col[k], block->row[k], block->x[k]));
    }
    return assembly_finish(&assembly, out);
}

/* <X, [real(F), -imag(F); imag(F), real(F)]> = real(dot(Z, F)) for Z = X11 + X22 + i (X21 - X12). */
static lmi_error fold_embedding(Arena *arena, const Matrix *x, Matrix *out)
{
    Index n = x->rows / 2;
    Assembly z;
    TRY(assembly_start(arena, n, n, matrix_stored(x), &z));
    FOR_NONZEROS (entry, x) {
        Scalar unit = (entry.row < n) == (entry.col < n) ? 1 : scalar_of(0, entry.row < n ? -1 : 1);
        TRY(assembly_add(&z, entry.row % n, entry.col % n, unit * creal(entry.value)));
    }
    return assembly_finish(&z, out);
}

lmi_error point_multiplier(Arena *arena, const Point *point, Index constraint, Matrix *out)
{
    const Cone *cone = point_cone(point, constraint);
    const Block *block = point_block(point, constraint);
    const Claim *claim = point->model->constraints[constraint].claim;
    if (claim && claim->constraint == constraint)
        return claim_multiplier(arena, point, claim, out);
    if (cone->source != constraint)
        return matrix_filled(arena, cone->order, cone->order, 0, out);
    if (cone->kind != CONE_SEMIDEFINITE)
        return entrywise_multiplier(arena, point, constraint, out);
    if (cone->open || block->count == triangle_count(block->order)) {
        TRY(mirror_block(arena, block, out));
    } else {
        TRY(matrix_new(arena, block->order, block->order, false, out));
        TRY(point->request->complete(arena, block, block->x, out->re));
    }
    bool is_embedded = cone->order != point->model->constraints[constraint].expr->rows;
    return is_embedded ? fold_embedding(arena, out, out) : LMI_OK;
}

lmi_error point_multiplier_factor(Arena *arena, const Point *point, Index constraint, Matrix *out,
                                  bool *has_factor)
{
    const Cone *cone = point_cone(point, constraint);
    const Block *block = point_block(point, constraint);
    *has_factor = cone->source == constraint && cone->kind == CONE_SEMIDEFINITE && !cone->open;
    if (!*has_factor)
        return LMI_OK;
    TRY(point->request->factor(arena, block, block->x, out));
    bool is_embedded = cone->order != point->model->constraints[constraint].expr->rows;
    return is_embedded ? fold_factor(arena, out, 1, out) : LMI_OK;
}
