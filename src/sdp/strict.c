#include "src/sdp/strict.h"

#include <float.h>
#include <math.h>

#include "src/linalg/definite.h"
#include "src/linalg/vector.h"
#include "src/sdp/residuals.h"

/* Sets the cone's slack, and the error to allow in each entry: the rounding of the coefficients that it sums,
 * and of the factorization to come. The sum itself is taken in long double. */
static void evaluate(const Problem *program, const Cone *cone, const double *y, double *slack, double *error)
{
    const Sparse *a = &program->A;
    for (Index i = 0; i < cone->count; i++) {
        Index e = cone->first + i;
        double size = fabs(program->c[e]);
        long double sum = program->c[e];
        for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
            sum -= (long double)a->value[p] * y[a->row[p]];
            size += fabs(a->value[p] * y[a->row[p]]);
        }
        slack[i] = (double)sum;
        error[i] = DBL_EPSILON * (size + 4 * fabs(slack[i]));
    }
}

/* Lowers the diagonal until it dominates the errors, with the matrix seen at a unit diagonal. */
static void allow_for_errors(const Block *block, const double *error, double *root, double *loss,
                             double *slack)
{
    for (Index p = 0; p < block->count; p++) {
        if (block->row[p] == block->col[p]) {
            root[block->row[p]] = sqrt(slack[p]);
            loss[block->row[p]] = error[p];
        }
    }
    for (Index p = 0; p < block->count; p++) {
        Index i = block->row[p];
        Index j = block->col[p];
        if (i != j) {
            loss[i] += error[p] * root[i] / root[j];
            loss[j] += error[p] * root[j] / root[i];
        }
    }
    for (Index p = 0; p < block->count; p++)
        if (block->row[p] == block->col[p])
            slack[p] -= loss[block->row[p]];
}

typedef struct {
    double *slack, *error, *root, *loss;
} Work;

static lmi_error cone_holds(Arena *scratch, const Problem *program, Index k, const double *y, double margin,
                            Work w, bool *holds)
{
    const Cone *cone = &program->cones[k];
    evaluate(program, cone, y, w.slack, w.error);
    for (Index i = 0; i < cone->count; i++)
        if (is_on_identity(cone->kind, program->row[cone->first + i], program->col[cone->first + i]))
            w.slack[i] -= margin;
    if (cone->kind == CONE_NONNEGATIVE)
        vector_add(cone->count, -1, w.error, w.slack);
    if (cone->kind == CONE_SECOND_ORDER)
        w.slack[0] -= 2 * vector_norm(cone->count, w.error);
    if (cone->kind != CONE_SEMIDEFINITE) {
        *holds = vector_cone_margin(cone->kind, cone->order, w.slack) > 0;
        return LMI_OK;
    }
    Block block = cone_pattern(program, k);
    allow_for_errors(&block, w.error, w.root, w.loss, w.slack);
    if (cone->open) {
        block.cliques = *cone->cliques;
        return block_is_definite(scratch, &block, w.slack, 0, holds);
    }
    return triangle_is_definite(scratch, &(Triangle){block.order, block.count, block.row, block.col, w.slack},
                                0, holds);
}

static lmi_error work_new(Arena *scratch, const Problem *program, Work *work)
{
    Index largest = 0;
    for (Index k = 0; k < program->cone_count; k++)
        largest = index_max(largest, program->cones[k].count);
    ALLOCATE(scratch, work->slack, largest);
    ALLOCATE(scratch, work->error, largest);
    ALLOCATE(scratch, work->root, largest);
    ALLOCATE(scratch, work->loss, largest);
    return LMI_OK;
}

lmi_error holds_strictly(Arena *arena, const Problem *program, const double *y, double margin, bool *holds)
{
    Arena *scratch = NULL;
    Work work;
    TRY(arena_child(arena, &scratch));
    TRY(work_new(scratch, program, &work));
    *holds = vector_is_finite(problem_constraints(program), y);
    for (Index k = 0; k < program->cone_count && *holds; k++)
        if (program->cones[k].strict)
            TRY(cone_holds(scratch, program, k, y, margin, work, holds));
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error add_rounding(Arena *scratch, const Problem *program, Index k, const double *y, Work w,
                              Rounding *sum)
{
    const Cone *cone = &program->cones[k];
    bool holds = false;
    if (cone->kind == CONE_FREE) {
        evaluate(program, cone, y, w.slack, w.error);
        sum->equalities = hypot(sum->equalities, vector_norm(cone->count, w.error));
        return LMI_OK;
    }
    TRY(cone_holds(scratch, program, k, y, 0, w, &holds));
    for (Index i = 0; i < cone->count && cone->kind == CONE_NONNEGATIVE; i++)
        w.error[i] = w.slack[i] > 0 ? 0 : w.error[i];
    if (!holds)
        sum->inequalities = hypot(sum->inequalities, vector_norm(cone->count, w.error));
    return LMI_OK;
}

lmi_error closed_rounding(Arena *arena, const Problem *program, const double *y, Rounding *out)
{
    Arena *scratch = NULL;
    Work work;
    TRY(arena_child(arena, &scratch));
    TRY(work_new(scratch, program, &work));
    *out = (Rounding){0};
    for (Index k = 0; k < program->cone_count; k++)
        if (!program->cones[k].strict)
            TRY(add_rounding(scratch, program, k, y, work, out));
    arena_free(scratch);
    return LMI_OK;
}
