/* How well a point satisfies each constraint, judged on the model's own expressions. */
#include <float.h>

#include "lang/answer/point.h"
#include "src/linalg/definite.h"

/* A strict inequality holds only with a margin beyond this share of the size of its terms. Without that, a
 * matrix that is singular for every value of its variables could pass by the luck of rounding. */
#define ROUNDING (4 * DBL_EPSILON)

/* The least of two, and NaN if either is. */
static double least(double a, double b)
{
    return isnan(a) || a < b ? a : b;
}

/* The least slack, after `allowance` times the size of its terms is taken from each. */
static lmi_error entrywise_margin(Point *point, Index constraint, double allowance, double *margin)
{
    const Origin *origin = point_origin(point, constraint);
    const Cone *cone = point_cone(point, constraint);
    const Row *rows = point->model->lowering->rows + origin->first_row;
    *margin = origin->omits_zeros ? 0 : INFINITY;
    for (const Row *row = rows; row < rows + cone->order; row++) {
        for (int side = 0; row->row != NO_INDEX && side <= row->is_mirrored; side++) {
            Reading reading = {0};
            TRY(forward_entry(point->forward, origin->expr, side ? row->col : row->row,
                              side ? row->row : row->col, &reading));
            double slack = cone->kind == CONE_FREE ? 0 - cabs(reading.value) : creal(reading.value);
            *margin = least(*margin, allowance > 0 ? slack - allowance * reading.size : slack);
        }
    }
    return LMI_OK;
}

/* The symmetric part of an LMI on its cone's pattern, and the size of each entry's terms. */
static lmi_error read_lmi(Arena *arena, Point *point, Index constraint, Triangle *out, double **values,
                          double **sizes)
{
    const Problem *problem = point_problem(point);
    const Cone *cone = point_cone(point, constraint);
    const Expr *expr = point_origin(point, constraint)->expr;
    ALLOCATE(arena, *values, cone->count);
    ALLOCATE(arena, *sizes, cone->count);
    *out =
        (Triangle){cone->order, cone->count, problem->row + cone->first, problem->col + cone->first, *values};
    for (Index k = 0; k < cone->count; k++) {
        Reading entry = {0};
        TRY(forward_entry(point->forward, expr, out->row[k], out->col[k], &entry));
        Reading mirror = entry;
        if (out->row[k] != out->col[k])
            TRY(forward_entry(point->forward, expr, out->col[k], out->row[k], &mirror));
        (*values)[k] = creal(entry.value) / 2 + creal(mirror.value) / 2;
        (*sizes)[k] = fmax(entry.size, mirror.size);
    }
    return LMI_OK;
}

static lmi_error own_margin(Point *point, Index constraint, double *margin)
{
    const Cone *cone = point_cone(point, constraint);
    if (cone->kind != CONE_SEMIDEFINITE)
        return entrywise_margin(point, constraint, 0, margin);
    Arena *scratch = NULL;
    double *values = NULL;
    TRY(arena_child(point->arena, &scratch));
    if (cone->open) {
        TRY(point_open_values(scratch, point, constraint, &values));
        TRY(block_smallest_eigenvalue(scratch, point_block(point, constraint), values, margin));
    } else {
        Triangle matrix;
        double *sizes = NULL;
        TRY(read_lmi(scratch, point, constraint, &matrix, &values, &sizes));
        TRY(triangle_smallest_eigenvalue(scratch, &matrix, margin));
    }
    arena_free(scratch);
    return LMI_OK;
}

/* sqrt(x) >= 0 is not met where x < 0. */
lmi_error point_margin(Point *point, Index constraint, double *margin)
{
    const Origin *origin = point_origin(point, constraint);
    TRY(own_margin(point, constraint, margin));
    for (Index k = 0; k < origin->domain_count; k++) {
        double shortfall = 0;
        TRY(forward_shortfall(point->forward, origin->domains[k], &shortfall));
        if (shortfall < 0)
            *margin = least(*margin, shortfall);
    }
    return LMI_OK;
}

/* The square roots of a triangle's diagonal; NULL unless all are positive and finite. */
static lmi_error diagonal_roots(Arena *arena, const Triangle *matrix, double **out)
{
    double *roots = NULL;
    *out = NULL;
    ALLOCATE(arena, roots, matrix->order);
    for (Index k = 0; k < matrix->count; k++) {
        if (matrix->row[k] != matrix->col[k])
            continue;
        if (!(matrix->value[k] > 0 && isfinite(matrix->value[k])))
            return LMI_OK;
        roots[matrix->row[k]] = sqrt(matrix->value[k]);
    }
    *out = roots;
    return LMI_OK;
}

/* Lowers the diagonal by Gershgorin's bound on the rounding of the matrix scaled to a unit diagonal. */
static lmi_error lmi_holds_strictly(Arena *arena, Point *point, Index constraint, double allowance,
                                    bool *holds)
{
    Triangle matrix;
    double *values = NULL;
    double *sizes = NULL;
    double *roots = NULL;
    double *radii = NULL;
    TRY(read_lmi(arena, point, constraint, &matrix, &values, &sizes));
    TRY(diagonal_roots(arena, &matrix, &roots));
    *holds = false;
    if (!roots)
        return LMI_OK;
    ALLOCATE(arena, radii, matrix.order);
    for (Index k = 0; k < matrix.count; k++) {
        double rounding = allowance * sizes[k] / roots[matrix.row[k]] / roots[matrix.col[k]];
        radii[matrix.row[k]] += rounding;
        radii[matrix.col[k]] += matrix.row[k] == matrix.col[k] ? 0 : rounding;
    }
    for (Index k = 0; k < matrix.count; k++)
        if (matrix.row[k] == matrix.col[k])
            values[k] *= 1 - radii[matrix.row[k]];
    return triangle_is_strictly_positive(arena, &matrix, holds);
}

/* The completion is definite if each clique is. */
static lmi_error open_cone_holds_strictly(Arena *arena, const Point *point, Index constraint,
                                          double allowance, bool *holds)
{
    const Block *block = point_block(point, constraint);
    double *values = NULL;
    double *roots = NULL;
    TRY(point_open_values(arena, point, constraint, &values));
    TRY(diagonal_roots(arena, &(Triangle){block->order, block->count, block->row, block->col, values},
                       &roots));
    *holds = false;
    if (!roots)
        return LMI_OK;
    for (Index k = 0; k < block->count; k++)
        values[k] = values[k] / roots[block->row[k]] / roots[block->col[k]];
    double smallest = 0;
    TRY(block_smallest_eigenvalue(arena, block, values, &smallest));
    *holds = smallest > allowance * (double)block->order;
    return LMI_OK;
}

static lmi_error holds_beyond(Point *point, Index constraint, double allowance, bool *holds)
{
    const Cone *cone = point_cone(point, constraint);
    if (cone->kind != CONE_SEMIDEFINITE) {
        double margin = 0;
        TRY(entrywise_margin(point, constraint, allowance, &margin));
        *holds = margin > 0;
        return LMI_OK;
    }
    Arena *scratch = NULL;
    TRY(arena_child(point->arena, &scratch));
    TRY(cone->open ? open_cone_holds_strictly(scratch, point, constraint, allowance, holds)
                   : lmi_holds_strictly(scratch, point, constraint, allowance, holds));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error point_holds_strictly(Point *point, Index constraint, bool *holds)
{
    return holds_beyond(point, constraint, ROUNDING, holds);
}

lmi_error model_holds_strictly(Arena *arena, const Model *model, const Solution *point, bool *holds)
{
    Arena *scratch = NULL;
    Point at;
    TRY(arena_child(arena, &scratch));
    TRY(point_start(scratch, model, point, NULL, &at));
    *holds = true;
    for (Index k = 0; *holds && k < model->summary.constraint_count; k++)
        if (model->constraints[k].strict)
            TRY(point_holds_strictly(&at, k, holds));
    arena_free(scratch);
    return LMI_OK;
}
