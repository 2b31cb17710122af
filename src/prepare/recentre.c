/* The sums here cancel by as much as the program is ill conditioned, so they are taken in long double. */
#include "src/prepare/recentre.h"

#include <float.h>
#include <math.h>

#include "src/linalg/dense.h"
#include "src/linalg/eigen.h"
#include "src/linalg/vector.h"
#include "src/sdp/builder.h"

#define MOST_WORK 3e8
#define LEAST_EIGENVALUE 1e-12 /* of the largest */

typedef struct {
    double **congruence; /* T of each semidefinite cone: the new Z is T' Z T */
    double *r;           /* upper triangular: the new unknowns are R y */
} Coordinates;

typedef struct {
    const Problem *program;
    Coordinates *coordinates;
    Index m, height;
    Index *first; /* each cone's first row */

    /* A column for each unknown, and one for C; a row for each new entry, and one for b. */
    long double *table;
} Change;

bool can_recentre(const Problem *program)
{
    double m = (double)problem_constraints(program);
    double work = 0;
    for (Index k = 0; k < program->cone_count; k++)
        work += m * (double)full_count(&program->cones[k]) * (m / 2 + 3 * (double)program->cones[k].order);
    return m > 0 && work <= MOST_WORK;
}

/* T = V inv(sqrt(|D|)), for the slack V D V'. */
static lmi_error find_congruence(Arena *scratch, const Problem *program, const Cone *cone,
                                 const double *slack, double *t)
{
    Index n = cone->order;
    Eigen *eigen = NULL;
    double *values = NULL;
    TRY(eigen_new(scratch, n, &eigen));
    ALLOCATE(scratch, values, n);
    for (Index e = cone->first; e < cone->first + cone->count; e++)
        t[program->row[e] + program->col[e] * n] = slack[e];
    bool found = eigen_decompose(eigen, n, t, values) && vector_largest(n, values) > 0;
    for (Index j = 0; j < n && found; j++)
        vector_scale(n, 1 / sqrt(fmax(fabs(values[j]), LEAST_EIGENVALUE * vector_largest(n, values))),
                     t + j * n);
    for (Index k = 0; k < n * n && !found; k++)
        t[k] = k % (n + 1) == 0;
    return LMI_OK;
}

static long double *column_of(const Change *change, Index j)
{
    return change->table + j * (change->height + 1);
}

static void fill_table(Change *change)
{
    const Problem *program = change->program;
    const Sparse *a = &program->A;
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count; e++) {
            Index row = change->first[k] + full_position(program, cone, e);
            column_of(change, change->m)[row] = program->c[e];
            for (Index p = a->start[e]; p < a->start[e + 1]; p++)
                column_of(change, a->row[p])[row] = a->value[p];
        }
    }
    for (Index j = 0; j < change->m; j++)
        column_of(change, j)[change->height] = program->b[j];
}

/* M = T' M T, for a packed M. */
static void transform(Index n, const double *t, long double *packed, long double *half)
{
    for (Index j = 0; j < n; j++) {
        for (Index i = 0; i < n; i++) {
            long double sum = 0;
            for (Index k = 0; k < n; k++)
                sum += packed[triangle_position(n, index_max(i, k), index_min(i, k))] * t[k + j * n];
            half[i + j * n] = sum;
        }
    }
    for (Index j = 0; j < n; j++) {
        for (Index i = j; i < n; i++, packed++) {
            *packed = 0;
            for (Index k = 0; k < n; k++)
                *packed += t[k + i * n] * half[k + j * n];
        }
    }
}

static lmi_error change_cones(Arena *arena, Arena *scratch, Change *change, const double *y)
{
    const Problem *program = change->program;
    double *slack = NULL;
    ALLOCATE(scratch, slack, problem_entries(program));
    ALLOCATE(arena, change->coordinates->congruence, program->cone_count);
    problem_slack(program, 1, y, slack);
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        double **t = &change->coordinates->congruence[k];
        long double *half = NULL;
        if (cone->kind != CONE_SEMIDEFINITE)
            continue;
        ALLOCATE(arena, *t, cone->order * cone->order);
        ALLOCATE(scratch, half, cone->order * cone->order);
        TRY(find_congruence(scratch, program, cone, slack, *t));
        for (Index j = 0; j <= change->m; j++)
            transform(cone->order, *t, column_of(change, j) + change->first[k], half);
    }
    return LMI_OK;
}

/* R comes from a QR factorization, with a small diagonal below so that it is never singular. Then A = A
 * inv(R). */
static lmi_error change_unknowns(Arena *arena, Arena *scratch, Change *change)
{
    Index m = change->m;
    Dense a = dense_view(change->height + m, m, NULL);
    double *work = NULL;
    ALLOCATE(scratch, a.at, a.rows * a.cols);
    ALLOCATE(scratch, work, dense_qr_work_size(m));
    ALLOCATE(arena, change->coordinates->r, m * m);
    for (Index j = 0; j < m; j++) {
        double *column = a.at + j * a.stride;
        for (Index i = 0; i < change->height; i++)
            column[i] = (double)column_of(change, j)[i];
        column[change->height + j] = fmax(1e3 * DBL_EPSILON * vector_norm(change->height, column), 1e-50);
    }
    dense_qr(a, work);
    for (Index j = 0; j < m; j++) {
        double *r = change->coordinates->r + j * m;
        long double *column = column_of(change, j);
        vector_copy(j + 1, a.at + j * a.stride, r);
        for (Index k = 0; k < j; k++)
            for (Index i = 0; i <= change->height; i++)
                column[i] -= r[k] * column_of(change, k)[i];
        for (Index i = 0; i <= change->height; i++)
            column[i] /= r[j];
    }
    return LMI_OK;
}

static lmi_error build(Arena *arena, const Change *change, Problem *out)
{
    const Problem *program = change->program;
    Builder builder;
    TRY(builder_start(arena, &builder));
    for (Index k = 0, row = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        TRY(builder_cone(&builder, *cone));
        for (Index j = 0; j < cone->order; j++) {
            for (Index i = j; i < (cone->kind == CONE_SEMIDEFINITE ? cone->order : j + 1); i++, row++) {
                TRY(builder_entry(&builder, i, j, (double)column_of(change, change->m)[row]));
                for (Index unknown = 0; unknown < change->m; unknown++)
                    TRY(builder_coefficient(&builder, unknown, (double)column_of(change, unknown)[row]));
            }
        }
    }
    TRY(builder_finish(&builder, change->m, out));
    problem_inherit_objective(program, out);
    for (Index j = 0; j < change->m; j++)
        out->b[j] = (double)column_of(change, j)[change->height];
    return LMI_OK;
}

/* X = T X T' */
static lmi_error undo_congruence(Arena *arena, double *t, Block *block)
{
    Index n = block->order;
    double *x = NULL;
    double *half = NULL;
    ALLOCATE(arena, x, n * n);
    ALLOCATE(arena, half, n * n);
    for (Index p = 0; p < block->count; p++)
        x[block->row[p] + block->col[p] * n] = block->x[p];
    dense_mirror(dense_square(n, x));
    dense_product(1, dense_square(n, t), dense_square(n, x), 0, dense_square(n, half));
    dense_product(1, dense_square(n, half), dense_transposed(dense_square(n, t)), 0, dense_square(n, x));
    ALLOCATE(arena, block->x, block->count);
    for (Index p = 0; p < block->count; p++)
        block->x[p] = x[block->row[p] + block->col[p] * n];
    return LMI_OK;
}

static lmi_error undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                      Solution *out)
{
    (void)offer;
    const Coordinates *coordinates = reduction->data;
    const Problem *original = &reduction->origin->problem;
    Index m = problem_constraints(original);
    ALLOCATE(arena, out->y, m);
    for (Index i = m - 1; i >= 0; i--) {
        long double rest = solution->y[i];
        for (Index j = i + 1; j < m; j++)
            rest -= (long double)coordinates->r[i + j * m] * out->y[j];
        out->y[i] = (double)(rest / coordinates->r[i + i * m]);
    }
    DUPLICATE(arena, out->blocks, solution->blocks, original->cone_count);
    for (Index k = 0; k < original->cone_count; k++)
        if (coordinates->congruence[k])
            TRY(undo_congruence(arena, coordinates->congruence[k], &out->blocks[k]));
    return solution_set_slack(arena, original, out);
}

lmi_error recentre(Arena *arena, const double *y, const Reduction **chain)
{
    const Problem *program = &(*chain)->problem;
    Change change = {.program = program, .m = problem_constraints(program)};
    Arena *scratch = NULL;
    Problem centred;
    ALLOCATE(arena, change.coordinates, 1);
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, change.first, program->cone_count + 1);
    for (Index k = 0; k < program->cone_count; k++)
        change.first[k] = full_count(&program->cones[k]);
    change.height = index_accumulate(change.first, program->cone_count);
    ALLOCATE(scratch, change.table, (change.height + 1) * (change.m + 1));
    fill_table(&change);
    TRY(change_cones(arena, scratch, &change, y));
    TRY(change_unknowns(arena, scratch, &change));
    TRY(build(arena, &change, &centred));
    arena_free(scratch);
    return reduction_append(arena, chain, &centred, undo, change.coordinates);
}
