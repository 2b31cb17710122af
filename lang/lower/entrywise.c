/* Equalities and entrywise inequalities become vector cones. An entry that repeats its mirror is given once.
 */
#include "lang/lower/lowerer.h"

static lmi_error emit_row(Lowerer *l, const Origin *origin, int lane, Row row)
{
    Lowering *lowering = l->lowering;
    Index entry = l->row_count - origin->first_row;
    RESERVE(l->model->arena, lowering->rows, l->row_room, l->row_count + 1);
    lowering->rows[l->row_count++] = row;
    l->builder.problem.cones[origin->cone].order = entry + 1;
    return emit_entry(l, lane, entry, entry);
}

static void negate_mirror(Lowerer *l)
{
    for (Index k = 0; k < l->adjoint.tally_count; k++) {
        l->adjoint.tallies[k].sum[LANE_MIRROR] *= -1;
        l->adjoint.tallies[k].low[LANE_MIRROR] *= -1;
    }
}

/* 1 if the mirror repeats the entry. In an equality, -1 if it is the entry's negative. Else 0. */
static int match_mirror(Lowerer *l, bool is_equality)
{
    if (!find_difference(l))
        return 1;
    if (!is_equality)
        return 0;
    negate_mirror(l);
    if (!find_difference(l))
        return -1;
    negate_mirror(l);
    return 0;
}

/* Counts in `covered` the entries that get a row. */
static lmi_error lower_part(Lowerer *l, const Origin *origin, const Entries *at, bool is_imaginary,
                            Index *covered)
{
    bool is_equality = l->model->constraints[l->holder].kind == CONSTRAINT_EQUALITY;
    bool has_mirror = at->is_folded && at->row != at->col;
    TRY(pull_entry(l, origin->expr, at->row, at->col, is_imaginary ? IMAGINARY_PART : REAL_PART, has_mirror));
    l->takes_logarithms = false;
    if (origin->expr->is_curved && !has_mirror)
        TRY(restate_logarithms(l, is_equality));
    int mirror_sign = has_mirror ? match_mirror(l, is_equality) : 0;
    bool is_mirrored = mirror_sign != 0;
    if (is_mirrored)
        merge_mirror(l);
    if (!lane_is_zero(l, LANE_ENTRY)) {
        TRY(emit_row(l, origin, LANE_ENTRY,
                     (Row){at->row, at->col, is_mirrored, is_imaginary, mirror_sign < 0}));
        *covered += is_mirrored ? 2 : 1;
    }
    if (has_mirror && !is_mirrored && !lane_is_zero(l, LANE_MIRROR)) {
        TRY(emit_row(l, origin, LANE_MIRROR, (Row){at->col, at->row, false, is_imaginary, false}));
        *covered += 1;
    }
    return LMI_OK;
}

static lmi_error describe_rows(Lowerer *l, Index number, Index count)
{
    const Constraint *constraint = &l->model->constraints[number];
    if (count == 0 || count == expr_size(constraint->expr))
        return LMI_OK;
    const char *description = constraint_description(l->model->arena, constraint, count);
    if (!description)
        return LMI_NO_MEMORY;
    l->model->summary.constraints[number].description = description;
    return LMI_OK;
}

lmi_error lower_entrywise(Lowerer *l, Index constraint)
{
    const Constraint *own = &l->model->constraints[constraint];
    Origin *origin = &l->lowering->origins[constraint];
    const Expr *expr = origin->expr;
    bool is_real = true;
    Entries entries;
    TRY(judge_real(l, expr, &is_real));
    if (!is_real && own->kind != CONSTRAINT_EQUALITY)
        return FAULT(&l->faults, l->node, COMPLEX_SIDE, "this inequality");
    TRY(entries_start(l, expr, expr->rows == expr->cols, &entries));
    TRY(begin_cone(l, constraint, own->kind == CONSTRAINT_EQUALITY ? CONE_FREE : CONE_NONNEGATIVE, 0));
    origin->first_row = l->row_count;
    Index covered = 0;
    while (entries_next(&entries)) {
        TRY(lower_part(l, origin, &entries, false, &covered));
        if (!is_real)
            TRY(lower_part(l, origin, &entries, true, &covered));
    }
    origin->omits_zeros = covered + own->waived < expr_size(expr);
    Index count = l->row_count - origin->first_row;
    TRY(describe_rows(l, constraint, count));

    /* 0 > 0 is false, so it must stay; and no cone is empty. */
    adjoint_clear(&l->adjoint);
    bool needs_zero = count == 0 || (origin->omits_zeros && own->strict);
    return needs_zero ? emit_row(l, origin, LANE_ENTRY, (Row){.row = NO_INDEX}) : LMI_OK;
}
