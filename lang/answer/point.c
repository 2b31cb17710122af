#include "lang/answer/point.h"

#include "src/linalg/matrix/spectrum.h"

lmi_error point_open_values(Arena *arena, const Point *point, Index constraint, double **values,
                            double **terms)
{
    const Problem *problem = point_problem(point);
    const Sparse *a = &problem->A;
    const Block *block = point_block(point, constraint);
    Block own = cone_pattern(problem, point_origin(point, constraint)->cone);
    DUPLICATE(arena, *values, block->z, block->count);
    ALLOCATE(arena, *terms, block->count);
    for (Index p = 0; p < block->count; p++)
        (*terms)[p] = fabs(block->z[p]);
    for (Index q = 0, p = 0, e = point_cone(point, constraint)->first; q < own.count; q++, e++) {
        if (!block_advance(block, &p, &own, q))
            continue;
        (*values)[p] = problem->c[e];
        (*terms)[p] = fabs(problem->c[e]);
        for (Index k = a->start[e]; k < a->start[e + 1]; k++) {
            (*values)[p] -= a->value[k] * point->solution->y[a->row[k]];
            (*terms)[p] += fabs(a->value[k] * point->solution->y[a->row[k]]);
        }
    }
    return LMI_OK;
}

static bool is_completed(const Point *point, const Variable *variable)
{
    return point->request && variable->cone != NO_INDEX && point_cone(point, variable->cone)->open;
}

static lmi_error complete_cone(Point *point, Index constraint, double **out)
{
    double **completion = &point->completions[constraint];
    if (!*completion) {
        const Block *block = point_block(point, constraint);
        Matrix full;
        double *values = NULL;
        double *terms = NULL;
        TRY(matrix_new(point->arena, block->order, block->order, false, &full));
        TRY(point_open_values(point->arena, point, constraint, &values, &terms));
        TRY(point->request->complete(point->arena, block, values, full.re));
        *completion = full.re;
    }
    *out = *completion;
    return LMI_OK;
}

/* A key without an unknown is read at its place in an open cone. If it has none, it is 0. */
static lmi_error read_key(Point *point, Index key, OpenPlace at, double *value)
{
    const Lowering *lowering = point->model->lowering;
    Index unknown = key_table_find(&lowering->unknown_of_key, key);
    *value = unknown == NO_INDEX ? 0 : point->solution->y[unknown];
    if (unknown != NO_INDEX || !point->request)
        return LMI_OK;
    Index loose = index_map_find(&lowering->loose_of_key, key);
    double *full = NULL;
    at = loose == NO_INDEX ? at : lowering->loose[loose];
    if (at.constraint == NO_INDEX || !point_cone(point, at.constraint)->open)
        return LMI_OK;
    TRY(complete_cone(point, at.constraint, &full));
    *value = at.sign * full[at.row + at.col * point_cone(point, at.constraint)->order];
    return LMI_OK;
}

static lmi_error read_unknown(void *user, const Variable *variable, Index key, double *value)
{
    Point *point = user;
    const Fold *fold = lowering_fold(point->model->lowering, variable);
    Index place = key - variable->first_key;
    if (!fold)
        return read_key(point, key,
                        (OpenPlace){variable->cone, place % variable->rows, place / variable->rows, 1},
                        value);
    *value = 0;
    for (int part = variable != fold->parts[0]; part < FOLD_PARTS; part += 2) {
        double half = 0;
        TRY(read_key(point, fold->parts[part]->first_key + place, fold_place(fold, part, place), &half));
        *value += half / 2;
    }
    return LMI_OK;
}

lmi_error point_start(Arena *arena, const Model *model, const Solution *solution,
                      const AnswerRequest *request, Point *point)
{
    *point = (Point){.arena = arena, .model = model, .solution = solution, .request = request};
    ALLOCATE(arena, point->completions, model->summary.constraint_count);
    return forward_new(arena, read_unknown, point, &point->forward);
}

lmi_error point_value(Arena *arena, Point *point, const Expr *expr, Matrix *out)
{
    if (expr->kind != EXPR_VARIABLE || !is_completed(point, expr->variable))
        return forward_matrix(arena, point->forward, expr, out);
    Matrix full = {.rows = expr->rows, .cols = expr->cols};
    TRY(complete_cone(point, expr->variable->cone, &full.re));
    return matrix_copy(arena, &full, out);
}

lmi_error point_factor(Arena *arena, Point *point, const Expr *variable, Matrix *out)
{
    if (is_completed(point, variable->variable)) {
        Index cone = variable->variable->cone;
        double *values = NULL;
        double *terms = NULL;
        TRY(point_open_values(arena, point, cone, &values, &terms));
        return point->request->factor(arena, point_block(point, cone), values, out);
    }
    Matrix whole;
    double defect = 0;
    TRY(point_value(arena, point, variable, &whole));
    return matrix_gram_factor(arena, &whole, out, &defect);
}
