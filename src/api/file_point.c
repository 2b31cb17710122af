#include "src/api/file_point.h"

#include <string.h>

#include "src/chordal/completion.h"
#include "src/chordal/low_rank.h"
#include "src/io/problem_file.h"
#include "src/io/sedumi.h"
#include "src/linalg/matrix/storage.h"

/* A matrix of over `largest` entries is given by its shape and its factor. */
static lmi_error complete(Arena *arena, const Block *block, const double *values, Index largest, Datum *out,
                          Datum *factor)
{
    *out = (Datum){.matrix = {.rows = block->order, .cols = block->order}};
    if (matrix_size(&out->matrix) > largest) {
        out->kind = DATUM_SHAPE;
        return factor_block(arena, block, values, &factor->matrix);
    }
    ALLOCATE(arena, out->matrix.re, block->order * block->order);
    return complete_block(arena, block, values, out->matrix.re);
}

/* A list of empty matrices, which is the only factor if one of them gets filled. */
static lmi_error start_factors(Arena *arena, const char *name, Index count, Dataset *factors)
{
    ALLOCATE(arena, factors->items, 1);
    factors->items[0] = (NamedDatum){name, {.kind = DATUM_LIST, .count = count}};
    ALLOCATE(arena, factors->items->value.items, count);
    return LMI_OK;
}

static lmi_error slack_matrix(Arena *arena, const Block *block, Matrix *out)
{
    Assembly assembly;
    TRY(assembly_start(arena, block->order, block->order, 2 * block->count, &assembly));
    for (Index k = 0; k < block->count; k++) {
        TRY(assembly_add(&assembly, block->row[k], block->col[k], block->z[k]));
        if (block->row[k] != block->col[k])
            TRY(assembly_add(&assembly, block->col[k], block->row[k], block->z[k]));
    }
    return assembly_finish(&assembly, out);
}

/* Lists with a matrix for each semidefinite cone, and a column for each other. */
static lmi_error list_blocks(Arena *arena, const Problem *problem, const Solution *point, Index largest,
                             Datum *x, Datum *z, Dataset *factors)
{
    *x = *z = (Datum){.kind = DATUM_LIST, .count = problem->cone_count};
    ALLOCATE(arena, x->items, x->count);
    ALLOCATE(arena, z->items, z->count);
    TRY(start_factors(arena, "Y", x->count, factors));
    for (Index k = 0; k < problem->cone_count; k++) {
        const Block *block = &point->blocks[k];
        x->items[k].matrix = (Matrix){.rows = block->order, .cols = 1, .re = block->x};
        z->items[k].matrix = (Matrix){.rows = block->order, .cols = 1, .re = block->z};
        if (problem->cones[k].kind == CONE_SEMIDEFINITE) {
            TRY(complete(arena, block, block->x, largest, &x->items[k], &factors->items->value.items[k]));
            factors->count |= x->items[k].kind == DATUM_SHAPE;
            TRY(slack_matrix(arena, block, &z->items[k].matrix));
        }
    }
    return LMI_OK;
}

/* SDPA's x is -y, its X is our Z, and its Y is our X. */
static lmi_error sdpa_solution(Arena *arena, const Problem *problem, const Solution *point, Index largest,
                               Dataset *out, Dataset *factors)
{
    NamedDatum values[] = {{.name = "x"}, {.name = "X"}, {.name = "Y"}};
    Matrix *x = &values[0].value.matrix;
    *x = (Matrix){.rows = problem_constraints(problem), .cols = 1};
    ALLOCATE(arena, x->re, x->rows);
    for (Index i = 0; i < x->rows; i++)
        x->re[i] = -point->y[i];
    TRY(list_blocks(arena, problem, point, largest, &values[2].value, &values[1].value, factors));
    out->count = 3;
    DUPLICATE(arena, out->items, values, out->count);
    return LMI_OK;
}

/* The column x, and the list X of semidefinite variables. */
static lmi_error cbf_solution(Arena *arena, const lmi_result *result, Index largest, Dataset *out,
                              Dataset *factors)
{
    const Compilation *compilation = result->compilation;
    const Problem *program = &compilation->file->problem;
    Solution point;
    TRY(reduction_undo(arena, compilation->lowered, compilation->stated, &result->outcome.point, OFFER_POINT,
                       &point));
    Datum scalars = {.matrix = {.rows = problem_constraints(program), .cols = 1, .re = point.y}};
    Datum matrices = {.kind = DATUM_LIST};
    ALLOCATE(arena, matrices.items, program->cone_count);
    TRY(start_factors(arena, "X", program->cone_count, factors));
    for (Index k = 0; k < program->cone_count; k++) {
        if (!program->cones[k].open)
            continue;
        scalars.matrix.rows -= program->cones[k].count;
        TRY(complete(arena, &point.blocks[k], point.blocks[k].z, largest, &matrices.items[matrices.count],
                     &factors->items->value.items[matrices.count]));
        factors->count |= matrices.items[matrices.count++].kind == DATUM_SHAPE;
    }
    factors->items->value.count = matrices.count;
    NamedDatum items[] = {{"x", scalars}, {"X", matrices}};
    out->count = sizeof items / sizeof *items;
    DUPLICATE(arena, out->items, items, out->count);
    return LMI_OK;
}

lmi_error result_file_point(Arena *arena, const lmi_result *result, Index largest, Dataset *out,
                            Dataset *factors)
{
    const Problem *problem = result->compilation->problem;
    ProblemFormat format = result->compilation->file->format;
    *out = *factors = (Dataset){0};
    if (result->outcome.status == LMI_INFEASIBLE)
        return LMI_OK;
    if (format == PROBLEM_CBF)
        return cbf_solution(arena, result, largest, out, factors);
    if (format == PROBLEM_SDPA)
        return sdpa_solution(arena, problem, &result->outcome.point, largest, out, factors);
    return sedumi_solution(arena, problem, result->compilation->file->real_form, &result->outcome.point,
                           complete_block, out);
}

const char *const *result_file_names(const lmi_result *result)
{
    static const char *const none[] = {NULL};
    static const char *const cbf[] = {"x", "X", NULL};
    static const char *const sdpa[] = {"x", "X", "Y", NULL};
    static const char *const sedumi[] = {"x", "y", "z", NULL};
    if (!result->compilation->stated)
        return none;
    ProblemFormat format = result->compilation->file->format;
    bool is_infeasible = result->outcome.status == LMI_INFEASIBLE;
    if (format != PROBLEM_CBF && format != PROBLEM_SDPA)
        return is_infeasible ? sedumi + 1 : sedumi;
    if (is_infeasible)
        return none;
    return format == PROBLEM_CBF ? cbf : sdpa;
}

static lmi_error leave_empty(Arena *arena, const Block *block, const double *values, double *full)
{
    (void)arena;
    (void)block;
    (void)values;
    (void)full;
    return LMI_OK;
}

/* SeDuMi's y and z need no completion. */
lmi_error result_file_value(Arena *arena, const lmi_result *result, const char *name, Datum *out)
{
    Dataset values;
    if (strcmp(name, "y") == 0 || strcmp(name, "z") == 0)
        TRY(sedumi_solution(arena, result->compilation->problem, result->compilation->file->real_form,
                            &result->outcome.point, leave_empty, &values));
    else
        TRY(result_file_point(arena, result, INDEX_MAX, &values, &(Dataset){0}));
    *out = *dataset_find(&values, name);
    return LMI_OK;
}
