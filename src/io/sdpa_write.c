#include "src/io/sdpa_write.h"

enum { SLACK_MATRIX = 1, PRIMAL_MATRIX = 2 };

static void write_vector(const Output *output, const double *values, Index count, double sign)
{
    for (Index k = 0; k < count && !output_is_lost(output); k++) {
        if (k > 0)
            (void)fputc(' ', output->stream);
        output_number(output->stream, sign * values[k]);
    }
    (void)fputc('\n', output->stream);
}

/* Our lower triangle is the file's upper one. */
static void write_entry(const Output *output, Index matrix, Index cone, Index row, Index col, double value)
{
    if (value == 0 || output_is_lost(output))
        return;
    (void)fprintf(output->stream, "%ld %ld %ld %ld ", matrix, cone + 1, col + 1, row + 1);
    output_number(output->stream, value);
    (void)fputc('\n', output->stream);
}

static void write_header(const Output *output, const Problem *problem)
{
    (void)fprintf(output->stream, "%ld\n%ld\n", problem_constraints(problem), problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        (void)fprintf(output->stream, "%ld%c", cone->kind == CONE_SEMIDEFINITE ? cone->order : -cone->order,
                      k + 1 < problem->cone_count ? ' ' : '\n');
    }
    write_vector(output, problem->b, problem_constraints(problem), 1);
}

lmi_error sdpa_write(Arena *arena, const Problem *problem, const Output *output)
{
    Arena *scratch = NULL;
    Sparse rows;
    Index *cone_of = NULL;
    TRY(arena_child(arena, &scratch));
    TRY(sparse_transpose(scratch, &problem->A, &rows));
    ALLOCATE(scratch, cone_of, problem_entries(problem));

    write_header(output, problem);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count; e++) {
            cone_of[e] = k;
            write_entry(output, 0, k, problem->row[e], problem->col[e], -problem->c[e]);
        }
    }
    for (Index i = 0; i < rows.cols; i++) {
        for (Index p = rows.start[i]; p < rows.start[i + 1]; p++) {
            Index e = rows.row[p];
            write_entry(output, i + 1, cone_of[e], problem->row[e], problem->col[e], rows.value[p]);
        }
    }
    arena_free(scratch);
    return LMI_OK;
}

static void write_stored(const Output *output, Index matrix, Index cone, const Block *block,
                         const double *values)
{
    for (Index k = 0; k < block->count; k++)
        write_entry(output, matrix, cone, block->row[k], block->col[k], values[k]);
}

static lmi_error write_completed(Arena *arena, const Output *output, Index cone, const Block *block,
                                 Completion complete)
{
    Arena *scratch = NULL;
    double *full = NULL;
    Index n = block->order;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, full, n * n);
    TRY(complete(scratch, block, block->x, full));
    for (Index j = 0; j < n && !output_is_lost(output); j++)
        for (Index i = j; i < n; i++)
            if (full[i + j * n] != 0)
                (void)fprintf(output->stream, "%d %ld %ld %ld %.17g\n", PRIMAL_MATRIX, cone + 1, j + 1, i + 1,
                              full[i + j * n]);
    arena_free(scratch);
    return LMI_OK;
}

lmi_error sdpa_write_solution(Arena *arena, const Problem *problem, const Solution *point,
                              Completion complete, const Output *output)
{
    write_vector(output, point->y, problem_constraints(problem), -1);
    for (Index k = 0; k < problem->cone_count; k++)
        write_stored(output, SLACK_MATRIX, k, &point->blocks[k], point->blocks[k].z);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Block *block = &point->blocks[k];
        if (problem->cones[k].kind == CONE_SEMIDEFINITE && block->cliques.count > 0)
            TRY(write_completed(arena, output, k, block, complete));
        else
            write_stored(output, PRIMAL_MATRIX, k, block, block->x);
    }
    return LMI_OK;
}
