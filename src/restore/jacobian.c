#include "src/restore/jacobian.h"

#include <math.h>

#include "src/linalg/normal.h"
#include "src/linalg/quad/dense.h"
#include "src/linalg/quad/double_double.h"
#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"

/* An unknown takes an equation's error alone only if that moves it by less than this share of its size. */
#define MOST_ABSORBED 1e-3

struct Jacobian {
    Sparse matrix;
    Index row_room, value_room, low_room;

    Index *slack;  /* of each row: the column that takes its error, or NO_INDEX */
    Index *place;  /* of each other row, in `shared` */
    Sparse shared; /* those rows */
    bool is_tall;  /* the normal equations are those of the columns */
    Normal *normal;
    double *on_rows, *on_shared, *step;

    QuadDense qr; /* of J above sqrt(damping) I */
    Quad *reflectors, *stacked;
    Dense short_qr; /* the same in double, with `on_rows` and `step` for the other two */
};

Index jacobian_columns(const System *system)
{
    const Problem *equations = &system->equations;
    Index count = equations->cones->count;
    for (Index k = 1; k < equations->cone_count; k++)
        count += equations->cones[k].order * system->factors[k].rank;
    return count;
}

double jacobian_seconds(const System *system, Solver solver)
{
    const Problem *equations = &system->equations;
    double columns = (double)jacobian_columns(system);
    double rows = (double)problem_constraints(equations);
    double seconds = 0;
    for (Index k = 1; k < equations->cone_count; k++) {
        const Cone *cone = &equations->cones[k];
        double coefficients =
            (double)(equations->A.start[cone->first + cone->count] - equations->A.start[cone->first]);
        double height = fmin(rows, coefficients / (double)cone->order);
        seconds += (double)system->factors[k].rank *
                   (1e-8 * coefficients + 3e-11 * (double)cone->order * height * height);
        seconds += 1e-11 * pow(fmin(fmin(rows, columns), coefficients), 3);
    }
    double each = solver == SOLVE_IN_QUAD ? 1e-9 : solver == SOLVE_BY_QR ? 1e-10 : 0;
    return seconds + each * columns * (columns + 20) * (rows + columns / 2);
}

/* One column of J, while it is summed. */
typedef struct {
    Arena *arena;
    const Sparse *a;
    const Linearization *at;
    Jacobian *jacobian;
    DoubleDouble *sum;
    bool *is_touched;
    Index *touched, count;
} Column;

VECTORIZED static void add_entry(Column *column, Index entry, Quad factor)
{
    const Sparse *a = column->a;
    DoubleDouble weight = dd_of(factor);
    for (Index p = a->start[entry]; p < a->start[entry + 1] && weight.high != 0; p++) {
        Index row = a->row[p];
        if (!column->is_touched[row])
            column->touched[column->count++] = row;
        column->is_touched[row] = true;
        column->sum[row] =
            dd_add_product(column->sum[row], weight, (DoubleDouble){a->value[p], a->low ? a->low[p] : 0});
    }
}

static lmi_error finish_column(Column *column, bool is_sorted)
{
    Jacobian *jacobian = column->jacobian;
    Sparse *j = &jacobian->matrix;
    Index next = j->start[j->cols];
    RESERVE(column->arena, j->row, jacobian->row_room, next + column->count);
    RESERVE(column->arena, j->value, jacobian->value_room, next + column->count);
    if (column->at->solver == SOLVE_IN_QUAD)
        RESERVE(column->arena, j->low, jacobian->low_room, next + column->count);
    if (!is_sorted)
        index_sort(column->touched, column->count);
    for (Index t = 0; t < column->count; t++, next++) {
        Index row = column->touched[t];
        double scale = column->at->weights[row] * column->at->sizes[j->cols];
        j->row[next] = row;
        j->value[next] = scale * column->sum[row].high;
        if (j->low)
            j->low[next] = scale * column->sum[row].low;
        column->sum[row] = (DoubleDouble){0, 0};
        column->is_touched[row] = false;
    }
    column->count = 0;
    j->start[++j->cols] = next;
    return check_at_step(arena_context(column->arena), 16 * j->cols);
}

/* A change of V_il changes row and column i of V V' by column l of V. */
static lmi_error add_factor(Column *column, const Cone *cone, const Factor *factor)
{
    Index n = cone->order;
    Quad length = cone->kind == CONE_SECOND_ORDER ? quad_vector_norm(n - 1, factor->v + 1) : 0;
    for (const Quad *v = factor->v; v < factor->v + n * factor->rank; v += n) {
        for (Index i = 0; i < n; i++) {
            for (Index j = 0; j < n && cone->kind == CONE_SEMIDEFINITE; j++)
                add_entry(column, cone->first + triangle_position(n, index_max(i, j), index_min(i, j)),
                          v[j] + v[j]);
            if (length > 0 && i > 0) {
                add_entry(column, cone->first, v[i] / length);
                add_entry(column, cone->first + i, 1);
            }
            TRY(finish_column(column, false));
        }
    }
    return LMI_OK;
}

static lmi_error differentiate(Arena *arena, const System *system, const Linearization *at,
                               Jacobian *jacobian)
{
    const Problem *equations = &system->equations;
    Index rows = problem_constraints(equations);
    Column column = {.arena = arena, .a = &equations->A, .at = at, .jacobian = jacobian};
    jacobian->matrix.rows = rows;
    ALLOCATE(arena, jacobian->matrix.start, jacobian_columns(system) + 1);
    ALLOCATE(arena, column.sum, rows);
    ALLOCATE(arena, column.is_touched, rows);
    ALLOCATE(arena, column.touched, rows);
    for (Index e = 0; e < equations->cones->count; e++) {
        add_entry(&column, e, 1);
        TRY(finish_column(&column, true));
    }
    for (Index k = 1; k < equations->cone_count; k++)
        TRY(add_factor(&column, &equations->cones[k], &system->factors[k]));
    return LMI_OK;
}

static void choose_slacks(Jacobian *jacobian, const double *residual)
{
    const Sparse *j = &jacobian->matrix;
    double *largest = jacobian->on_rows;
    for (Index col = 0; col < j->cols; col++) {
        Index p = j->start[col];
        if (j->start[col + 1] == p + 1 &&
            fabs(j->value[p]) > fmax(largest[j->row[p]], fabs(residual[j->row[p]]) / MOST_ABSORBED)) {
            largest[j->row[p]] = fabs(j->value[p]);
            jacobian->slack[j->row[p]] = col;
        }
    }
}

static lmi_error select_shared_rows(Arena *arena, Jacobian *jacobian)
{
    const Sparse *j = &jacobian->matrix;
    Sparse *shared = &jacobian->shared;
    Index rows = 0;
    for (Index i = 0; i < j->rows; i++)
        jacobian->place[i] = jacobian->slack[i] == NO_INDEX ? rows++ : NO_INDEX;
    *shared = *j;
    if (rows == j->rows)
        return LMI_OK;
    TRY(sparse_new(arena, rows, j->cols, sparse_count(j), shared));
    for (Index col = 0, next = 0; col < j->cols; col++) {
        for (Index p = j->start[col]; p < j->start[col + 1]; p++) {
            shared->row[next] = jacobian->place[j->row[p]];
            shared->value[next] = j->value[p];
            next += shared->row[next] != NO_INDEX;
        }
        shared->start[col + 1] = next;
    }
    return LMI_OK;
}

static lmi_error factor_normal(Arena *arena, const Sparse *a, const Linearization *at, Normal **out)
{
    if (8 * sparse_count(a) <= a->rows * a->cols)
        return normal_of_sparse(arena, a, at->damping, at->most_seconds, out);
    if (normal_dense_seconds(a->rows, (double)a->rows * (double)a->rows * (double)a->cols / 50) >
        at->most_seconds)
        return LMI_OK;
    Dense whole = dense_view(a->rows, a->cols, NULL);
    ALLOCATE(arena, whole.at, whole.rows * whole.cols);
    for (Index col = 0; col < a->cols; col++)
        for (Index p = a->start[col]; p < a->start[col + 1]; p++)
            whole.at[a->row[p] + col * whole.stride] = a->value[p];
    return normal_of_dense(arena, whole, at->damping, out);
}

static lmi_error factor_in_double(Arena *arena, const Linearization *at, Jacobian *jacobian)
{
    const Sparse *shared = &jacobian->shared;
    Index rows = jacobian->matrix.rows;
    ALLOCATE(arena, jacobian->slack, rows);
    ALLOCATE(arena, jacobian->place, rows);
    ALLOCATE(arena, jacobian->on_rows, rows);
    ALLOCATE(arena, jacobian->on_shared, rows);
    ALLOCATE(arena, jacobian->step, jacobian->matrix.cols);
    for (Index i = 0; i < rows; i++)
        jacobian->slack[i] = NO_INDEX;
    if (at->solver == SOLVE_BY_SLACKS)
        choose_slacks(jacobian, at->residual);
    TRY(select_shared_rows(arena, jacobian));
    jacobian->is_tall = shared->rows > shared->cols;
    Sparse *wide = NULL;
    DUPLICATE(arena, wide, shared, 1);
    if (jacobian->is_tall)
        TRY(sparse_transpose(arena, shared, wide));
    return factor_normal(arena, wide, at, &jacobian->normal);
}

static lmi_error factor_by_qr(Arena *arena, const Linearization *at, Jacobian *jacobian)
{
    const Sparse *j = &jacobian->matrix;
    Dense *qr = &jacobian->short_qr;
    *qr = dense_view(j->rows + j->cols, j->cols, NULL);
    ALLOCATE(arena, qr->at, qr->rows * qr->cols);
    ALLOCATE(arena, jacobian->step, dense_qr_work_size(j->cols));
    ALLOCATE(arena, jacobian->on_rows, qr->rows);
    for (Index col = 0; col < j->cols; col++) {
        for (Index p = j->start[col]; p < j->start[col + 1]; p++)
            qr->at[j->row[p] + col * qr->stride] = j->value[p];
        qr->at[j->rows + col + col * qr->stride] = fmax(sqrt(at->damping), 1e2 * DBL_EPSILON);
    }
    dense_qr(*qr, jacobian->step);
    return LMI_OK;
}

static lmi_error factor_in_quad(Arena *arena, const Linearization *at, Jacobian *jacobian)
{
    const Sparse *j = &jacobian->matrix;
    QuadDense *qr = &jacobian->qr;
    *qr = quad_dense_view(j->rows + j->cols, j->cols, NULL);
    ALLOCATE(arena, qr->at, qr->rows * qr->cols);
    ALLOCATE(arena, jacobian->reflectors, j->cols);
    ALLOCATE(arena, jacobian->stacked, qr->rows);
    for (Index col = 0; col < j->cols; col++) {
        for (Index p = j->start[col]; p < j->start[col + 1]; p++)
            quad_vector_join(1, j->value + p, j->low + p, qr->at + j->row[p] + col * qr->stride);
        qr->at[j->rows + col + col * qr->stride] = fmax(sqrt(at->damping), 1e3 * QUAD_EPSILON);
    }
    quad_dense_qr(*qr, jacobian->reflectors);

    return LMI_OK;
}

lmi_error jacobian_new(Arena *arena, const System *system, const Linearization *at, Jacobian **out)
{
    ALLOCATE(arena, *out, 1);
    TRY(differentiate(arena, system, at, *out));
    if (at->solver == SOLVE_IN_QUAD)
        return factor_in_quad(arena, at, *out);
    if (at->solver == SOLVE_BY_QR)
        return factor_by_qr(arena, at, *out);
    TRY(factor_in_double(arena, at, *out));
    *out = (*out)->normal ? *out : NULL;
    return LMI_OK;
}

bool jacobian_has_slacks(const Jacobian *jacobian)
{
    return jacobian->normal && jacobian->shared.rows < jacobian->matrix.rows;
}

static void solve_in_quad(Jacobian *jacobian, const Quad *r, Quad *d)
{
    QuadDense qr = jacobian->qr;
    Quad *x = jacobian->stacked;
    quad_vector_zero(qr.rows, x);
    quad_vector_copy(jacobian->matrix.rows, r, x);
    quad_dense_qr_apply_transposed(qr, jacobian->reflectors, x);
    for (Index k = qr.cols - 1; k >= 0; k--) {
        d[k] = x[k] / qr.at[k + k * qr.stride];
        quad_vector_add(k, -d[k], qr.at + k * qr.stride, x);
    }
}

lmi_error jacobian_solve(Jacobian *jacobian, const Quad *r, Quad *d)
{
    const Sparse *j = &jacobian->matrix;
    if (jacobian->qr.at) {
        solve_in_quad(jacobian, r, d);
        return LMI_OK;
    }
    quad_vector_split(j->rows, r, jacobian->on_rows, NULL);
    if (jacobian->short_qr.at) {
        vector_zero(j->cols, jacobian->on_rows + j->rows);
        dense_qr_solve(jacobian->short_qr, jacobian->step, jacobian->on_rows);
        quad_vector_join(j->cols, jacobian->on_rows, NULL, d);
        return LMI_OK;
    }
    for (Index i = 0; i < j->rows; i++)
        if (jacobian->place[i] != NO_INDEX)
            jacobian->on_shared[jacobian->place[i]] = jacobian->on_rows[i];
    if (!jacobian->is_tall)
        TRY(normal_solve(jacobian->normal, jacobian->on_shared));
    vector_zero(j->cols, jacobian->step);
    sparse_add_transposed_product(&jacobian->shared, 1, jacobian->on_shared, jacobian->step);
    if (jacobian->is_tall)
        TRY(normal_solve(jacobian->normal, jacobian->step));
    if (jacobian->shared.rows < j->rows)
        sparse_add_product(j, -1, jacobian->step, jacobian->on_rows);
    for (Index i = 0; i < j->rows; i++)
        if (jacobian->slack[i] != NO_INDEX)
            jacobian->step[jacobian->slack[i]] =
                jacobian->on_rows[i] / j->value[j->start[jacobian->slack[i]]];
    quad_vector_join(j->cols, jacobian->step, NULL, d);
    return LMI_OK;
}
