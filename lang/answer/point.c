#include "lang/answer/point.h"

#include "src/linalg/matrix/spectrum.h"
#include "src/sdp/low_rank.h"

/* Over the longest axis. Its square is lost in rounding. */
#define NEGLIGIBLE_AXIS 3e-7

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

/* One of low rank is completed entry by entry. */
static lmi_error complete_entry(Point *point, OpenPlace at, double *value)
{
    const Block *block = point_block(point, at.constraint);
    double **roots = &point->roots[at.constraint];
    double *values = NULL;
    double *terms = NULL;
    if (!block_is_low_rank(block) || point->completions[at.constraint]) {
        TRY(complete_cone(point, at.constraint, &values));
        *value = at.sign * values[at.row + at.col * block->order];
        return LMI_OK;
    }
    if (!*roots) {
        TRY(point_open_values(point->arena, point, at.constraint, &values, &terms));
        ALLOCATE(point->arena, *roots, block->order);
        for (Index p = 0; p < block->count; p++)
            if (block->row[p] == block->col[p])
                (*roots)[block->row[p]] = sqrt(fmax(values[p], 0));
    }
    *value = at.sign * (*roots)[at.row] * (*roots)[at.col] * low_rank_correlation(block, at.row, at.col);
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
    at = loose == NO_INDEX ? at : lowering->loose[loose];
    if (at.constraint == NO_INDEX || !point_cone(point, at.constraint)->open)
        return LMI_OK;
    return complete_entry(point, at, value);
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
    ALLOCATE(arena, point->roots, model->summary.constraint_count);
    TRY(forward_new(arena, read_unknown, point, &point->forward));
    forward_use_stand_ins(point->forward, model->lowering->forms, model->lowering->form_count);
    return LMI_OK;
}

lmi_error point_value(Arena *arena, Point *point, const Expr *expr, Matrix *out)
{
    if (expr->kind != EXPR_VARIABLE || !is_completed(point, expr->variable))
        return forward_matrix(arena, point->forward, expr, out);
    Matrix full = {.rows = expr->rows, .cols = expr->cols};
    TRY(complete_cone(point, expr->variable->cone, &full.re));
    return matrix_copy(arena, &full, out);
}

/* V1 + i V2 has each axis twice over, so it is turned to its singular vectors. */
lmi_error fold_factor(Arena *arena, const Matrix *v, double scale, Matrix *out)
{
    Index n = v->rows / 2;
    Matrix folded;
    Svd svd;
    Assembly factor;
    TRY(matrix_new(arena, n, v->cols, true, &folded));
    FOR_NONZEROS (entry, v)
        (entry.row < n ? folded.re : folded.im)[entry.row % n + entry.col * n] = scale * creal(entry.value);
    *out = folded;
    if (v->cols == 0 || !matrix_is_finite(v))
        return LMI_OK;
    TRY(matrix_svd(arena, &folded, SVD_THIN, &svd));
    Index rank = svd.values.rows;
    while (rank > 1 &&
           creal(matrix_entry(&svd.values, rank - 1)) < NEGLIGIBLE_AXIS * creal(matrix_entry(&svd.values, 0)))
        rank--;
    TRY(assembly_start(arena, n, rank, n * rank, &factor));
    for (Index k = 0; k < rank; k++)
        FOR_COLUMN (entry, &svd.u, k)
            TRY(assembly_add(&factor, entry.row, k, entry.value * creal(matrix_entry(&svd.values, k))));
    return assembly_finish(&factor, out);
}

/* The fold whose Hermitian variable is this expression, or NULL. */
static const Fold *fold_of(const Point *point, const Expr *expr)
{
    if (expr->kind != EXPR_SUM || expr->count != 2 || expr->addends->items[0].operand->kind != EXPR_VARIABLE)
        return NULL;
    const Addend *parts = expr->addends->items;
    const Fold *fold = lowering_fold(point->model->lowering, parts[0].operand->variable);
    for (int k = 0; k < 2 && fold; k++)
        if (parts[k].operand->kind != EXPR_VARIABLE || parts[k].operand->variable != fold->parts[k] ||
            parts[k].weight != (k ? scalar_of(0, 1) : 1))
            return NULL;
    return fold;
}

lmi_error point_factor(Arena *arena, Point *point, const Expr *expr, Matrix *out, bool *has_factor)
{
    const Fold *fold = fold_of(point, expr);
    Index cone = fold ? fold->constraint : expr->kind == EXPR_VARIABLE ? expr->variable->cone : NO_INDEX;
    *has_factor = cone != NO_INDEX;
    if (!*has_factor)
        return LMI_OK;
    if (point->request && point_cone(point, cone)->open) {
        double *values = NULL;
        double *terms = NULL;
        TRY(point_open_values(arena, point, cone, &values, &terms));
        TRY(point->request->factor(arena, point_block(point, cone), values, out));
        return fold ? fold_factor(arena, out, M_SQRT1_2, out) : LMI_OK;
    }
    Matrix whole;
    double defect = 0;
    TRY(point_value(arena, point, expr, &whole));
    return matrix_gram_factor(arena, &whole, out, &defect);
}
