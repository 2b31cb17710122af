#include "src/ipm/cone.h"

#include "src/sdp/expand.h"

void vector_cone_direct(IpmCone *c)
{
    c->kernel->apply(c, c->dz, c->dx);
    for (Index i = 0; i < c->cone->count; i++)
        c->dx[i] = c->aim[i] - c->dx[i];
}

void vector_cone_amend(IpmCone *c, const Real *v)
{
    c->kernel->apply(c, v, c->spare);
    vector_add(c->cone->count, 1, c->spare, c->dx);
}

void vector_cone_advance(IpmCone *c, Real step)
{
    vector_add(c->cone->count, step, c->dx, c->x);
}

/* The distinct rows, ascending, and each coefficient's position among them. */
static lmi_error number_rows(Arena *arena, Arena *scratch, Index m, Sparse *columns, Index **distinct)
{
    Index count = sparse_count(columns);
    const Index *row = columns->row;
    Index *number = NULL; /* a table pays only if it is no larger than the cone's data */
    Index *listed = NULL;
    DUPLICATE(scratch, listed, row, count);
    ALLOCATE(scratch, columns->row, count);
    columns->rows = 0;
    if (m <= 4 * count) {
        ALLOCATE(scratch, number, m);
        for (Index p = 0; p < count; p++)
            number[row[p]] = 1;
        for (Index i = 0; i < m; i++) {
            if (number[i]) {
                number[i] = columns->rows;
                listed[columns->rows++] = i;
            }
        }
    } else {
        index_sort(listed, count);
        for (Index p = 0; p < count; p++)
            if (p == 0 || listed[p] != listed[columns->rows - 1])
                listed[columns->rows++] = listed[p];
    }
    for (Index p = 0; p < count; p++)
        columns->row[p] = number ? number[row[p]] : index_find(listed, columns->rows, row[p]);
    DUPLICATE(arena, *distinct, listed, columns->rows);
    return LMI_OK;
}

lmi_error cone_constraints(Arena *arena, const IpmCone *c, Sparse *out, Index **constraint)
{
    Problem alone = *c->problem;
    Arena *scratch = NULL;
    TRY(arena_child(arena, &scratch));
    alone.cones += c->cone - alone.cones;
    alone.cone_count = 1;
    TRY(problem_expand(scratch, &alone));
    const Sparse *a = &alone.A;
    Index first = a->start[alone.cones->first];
    Sparse columns = {.cols = c->cone->count,
                      .row = a->row + first,
                      .value = a->value + first,
                      .low = a->low ? a->low + first : NULL};
    ALLOCATE(scratch, columns.start, columns.cols + 1);
    for (Index e = 0; e <= columns.cols; e++)
        columns.start[e] = a->start[alone.cones->first + e] - first;
    TRY(number_rows(arena, scratch, a->rows, &columns, constraint));
    TRY(sparse_transpose(arena, &columns, out));
    arena_free(scratch);
    return LMI_OK;
}
