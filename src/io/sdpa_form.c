#include "src/io/sdpa_form.h"

#include <math.h>

#include "src/sdp/builder.h"

static lmi_error copy_entry(Builder *builder, const SdpaForm *form, Index entry, Index row, Index col,
                            double sign)
{
    const Sparse *a = &form->original->A;
    TRY(builder_entry(builder, row, col, sign * form->c_factor * form->original->c[entry]));
    for (Index p = a->start[entry]; p < a->start[entry + 1]; p++)
        TRY(builder_coefficient(builder, a->row[p], sign * a->value[p]));
    return LMI_OK;
}

static lmi_error restate_free(Builder *builder, const SdpaForm *form, const Cone *cone)
{
    TRY(builder_cone(builder, (Cone){.kind = CONE_NONNEGATIVE, .order = 2 * cone->order}));
    for (Index k = 0; k < 2 * cone->order; k++)
        TRY(copy_entry(builder, form, cone->first + k / 2, k, k, k % 2 ? -1 : 1));
    return LMI_OK;
}

static lmi_error restate_second_order(Builder *builder, const SdpaForm *form, const Cone *cone)
{
    TRY(builder_cone(builder, (Cone){.kind = CONE_SEMIDEFINITE, .order = cone->order}));
    for (Index k = 0; k < cone->order; k++)
        TRY(copy_entry(builder, form, cone->first + k, k, 0, 1));
    for (Index k = 1; k < cone->order; k++)
        TRY(copy_entry(builder, form, cone->first, k, k, 1));
    return LMI_OK;
}

static lmi_error restate_cone(Builder *builder, const SdpaForm *form, const Cone *cone)
{
    if (cone->kind == CONE_FREE)
        return restate_free(builder, form, cone);
    if (cone->kind == CONE_SECOND_ORDER)
        return restate_second_order(builder, form, cone);
    TRY(builder_cone(builder, (Cone){.kind = cone->kind, .order = cone->order}));
    for (Index e = cone->first; e < cone->first + cone->count; e++)
        TRY(copy_entry(builder, form, e, form->original->row[e], form->original->col[e], 1));
    return LMI_OK;
}

static lmi_error find_empty_rows(Arena *arena, SdpaForm *form)
{
    const Sparse *a = &form->original->A;
    bool *used = NULL;
    ALLOCATE(arena, used, a->rows);
    ALLOCATE(arena, form->empty_rows, a->rows);
    for (Index p = 0; p < sparse_count(a); p++)
        used[a->row[p]] = true;
    for (Index i = 0; i < a->rows; i++)
        if (!used[i])
            form->empty_rows[form->empty_count++] = i;
    return LMI_OK;
}

/* With a new s >= 0, the row 0 = 0 becomes s = 1, and a false 0 = b becomes the equally false -sign(b) s = b.
 */
static double filler_coefficient(double b)
{
    return b > 0 ? -1 : 1;
}

static double unit_cost(const Problem *original)
{
    return original->scale < 0 ? -original->offset : original->offset;
}

static lmi_error add_scalars(Builder *builder, const SdpaForm *form)
{
    const Problem *original = form->original;
    TRY(builder_cone(builder, (Cone){.kind = CONE_NONNEGATIVE, .order = form->empty_count + form->has_unit}));
    for (Index k = 0; k < form->empty_count; k++) {
        Index row = form->empty_rows[k];
        TRY(builder_entry(builder, k, k, 0));
        TRY(builder_coefficient(builder, row, filler_coefficient(original->b[row])));
    }
    if (form->has_unit) {
        TRY(builder_entry(builder, form->empty_count, form->empty_count, unit_cost(original)));
        TRY(builder_coefficient(builder, problem_constraints(original), 1));
    }
    return LMI_OK;
}

static void fill_right_side(SdpaForm *form)
{
    Index rows = problem_constraints(form->original);
    double *b = form->problem.b;
    for (Index i = 0; i < rows; i++)
        b[i] = form->b_factor * form->original->b[i];
    for (Index k = 0; k < form->empty_count; k++)
        if (b[form->empty_rows[k]] == 0)
            b[form->empty_rows[k]] = 1;
    if (form->has_unit)
        b[rows] = 1;
}

lmi_error sdpa_form_of(Arena *arena, const Problem *problem, SdpaForm *out)
{
    *out = (SdpaForm){.original = problem,
                      .b_factor = problem->asked == SIDE_DUAL ? fabs(problem->scale) : 1,
                      .c_factor = problem->asked == SIDE_PRIMAL ? fabs(problem->scale) : 1,
                      .has_unit = problem->offset != 0 || problem_constraints(problem) == 0};
    TRY(find_empty_rows(arena, out));
    Builder builder;
    TRY(builder_start(arena, &builder));
    TRY(builder_reserve(&builder, problem_entries(problem), sparse_count(&problem->A)));
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->cones[k].order > 0)
            TRY(restate_cone(&builder, out, &problem->cones[k]));
    if (out->empty_count > 0 || out->has_unit)
        TRY(add_scalars(&builder, out));
    TRY(builder_finish(&builder, problem_constraints(problem) + out->has_unit, &out->problem));
    fill_right_side(out);
    out->problem.asked = problem->asked;
    out->problem.scale = copysign(1, problem->scale);
    return LMI_OK;
}

/* A block of zeros on the pattern of a cone of the SDPA form. */
static lmi_error start_block(Arena *arena, const SdpaForm *form, Index cone_number, Block *out)
{
    const Cone *cone = &form->problem.cones[cone_number];
    *out = (Block){.order = cone->order,
                   .count = cone->count,
                   .row = form->problem.row + cone->first,
                   .col = form->problem.col + cone->first};
    ALLOCATE(arena, out->x, cone->count);
    ALLOCATE(arena, out->z, cone->count);
    return LMI_OK;
}

static void split_free(const Block *block, Block *out)
{
    for (Index k = 0; k < block->order; k++) {
        out->x[2 * k] = fmax(block->x[k], 0);
        out->x[2 * k + 1] = fmax(-block->x[k], 0);
        out->z[2 * k] = block->z[k];
        out->z[2 * k + 1] = -block->z[k];
    }
}

/* X has trace x0 and first column (x0, x)/2. The diagonal x0 x_k^2 / (2 |x|^2) makes each clique {0, k}
 * semidefinite exactly when x0 >= |x|. */
static lmi_error spread_second_order(Arena *arena, const Block *block, Block *out)
{
    Index n = block->order;
    double length = 0;
    for (Index k = 1; k < n; k++)
        length = hypot(length, block->x[k]);
    out->x[0] = length > 0 ? block->x[0] / 2 : block->x[0];
    out->z[0] = block->z[0];
    out->cliques.count = n - 1;
    ALLOCATE(arena, out->cliques.start, n);
    ALLOCATE(arena, out->cliques.vertex, 2 * n);
    for (Index k = 1; k < n; k++) {
        double share = length > 0 ? block->x[k] / length : 0;
        out->x[k] = block->x[k] / 2;
        out->z[k] = block->z[k];
        out->x[n - 1 + k] = block->x[0] / 2 * share * share;
        out->z[n - 1 + k] = block->z[0];
        out->cliques.start[k] = 2 * k;
        out->cliques.vertex[2 * k - 1] = k;
    }
    return LMI_OK;
}

static lmi_error restate_block(Arena *arena, const SdpaForm *form, ConeKind kind, const Block *block,
                               Index cone_number, Block *out)
{
    if (kind == CONE_FREE) {
        TRY(start_block(arena, form, cone_number, out));
        split_free(block, out);
    } else if (kind == CONE_SECOND_ORDER) {
        TRY(start_block(arena, form, cone_number, out));
        TRY(spread_second_order(arena, block, out));
    } else {
        *out = *block;
        DUPLICATE(arena, out->x, block->x, block->count);
        DUPLICATE(arena, out->z, block->z, block->count);
    }
    for (Index k = 0; k < out->count; k++) {
        out->x[k] *= form->b_factor;
        out->z[k] *= form->c_factor;
    }
    return LMI_OK;
}

static void fill_scalars(const SdpaForm *form, double *y, Block *scalars)
{
    for (Index k = 0; k < form->empty_count; k++) {
        Index row = form->empty_rows[k];
        double b = form->original->b[row];
        if (b == 0) {
            scalars->x[k] = 1;
            y[row] = 0;
        }
        scalars->z[k] = -filler_coefficient(b) * y[row];
    }
    if (form->has_unit) {
        scalars->x[form->empty_count] = 1;
        y[problem_constraints(form->original)] = unit_cost(form->original);
    }
}

lmi_error sdpa_form_point(Arena *arena, const SdpaForm *form, const Solution *point, Solution *out)
{
    const Problem *original = form->original;
    ALLOCATE(arena, out->y, problem_constraints(&form->problem));
    ALLOCATE(arena, out->blocks, form->problem.cone_count);
    for (Index i = 0; i < problem_constraints(original); i++)
        out->y[i] = form->c_factor * point->y[i];
    Index next = 0;
    for (Index k = 0; k < original->cone_count; k++) {
        if (original->cones[k].order == 0)
            continue;
        TRY(restate_block(arena, form, original->cones[k].kind, &point->blocks[k], next, &out->blocks[next]));
        next++;
    }
    if (next < form->problem.cone_count) {
        TRY(start_block(arena, form, next, &out->blocks[next]));
        fill_scalars(form, out->y, &out->blocks[next]);
    }
    return LMI_OK;
}
