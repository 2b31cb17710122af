#include "src/sdp/builder.h"

lmi_error builder_start(Arena *arena, Builder *builder)
{
    *builder = (Builder){.arena = arena, .problem.scale = 1};
    RESERVE(arena, builder->problem.cones, builder->cone_room, 1);
    RESERVE(arena, builder->problem.A.start, builder->start_room, 1);
    return builder_reserve(builder, 1, 1);
}

lmi_error builder_reserve(Builder *builder, Index entries, Index coefficients)
{
    Problem *problem = &builder->problem;
    entries += problem_entries(problem);
    coefficients += sparse_count(&problem->A);
    RESERVE(builder->arena, problem->row, builder->row_room, entries);
    RESERVE(builder->arena, problem->col, builder->col_room, entries);
    RESERVE(builder->arena, problem->c, builder->c_room, entries);
    RESERVE(builder->arena, problem->A.start, builder->start_room, entries + 1);
    RESERVE(builder->arena, problem->A.row, builder->index_room, coefficients);
    RESERVE(builder->arena, problem->A.value, builder->value_room, coefficients);
    return LMI_OK;
}

static lmi_error append_entry(Builder *builder, Index row, Index col, double c)
{
    Problem *problem = &builder->problem;
    TRY(builder_reserve(builder, 1, 0));
    Index entry = problem->A.cols++;
    problem->row[entry] = row;
    problem->col[entry] = col;
    problem->c[entry] = c;
    problem->A.start[entry + 1] = problem->A.start[entry];
    problem->cones[problem->cone_count - 1].count++;
    return LMI_OK;
}

static lmi_error pad_diagonal(Builder *builder, Index end)
{
    TRY(builder_reserve(builder, index_max(end - builder->next_diagonal, 0), 0));
    for (; builder->next_diagonal < end; builder->next_diagonal++)
        TRY(append_entry(builder, builder->next_diagonal, builder->next_diagonal, 0));
    return LMI_OK;
}

static lmi_error close_cone(Builder *builder)
{
    const Problem *problem = &builder->problem;
    return problem->cone_count > 0 ? pad_diagonal(builder, problem->cones[problem->cone_count - 1].order)
                                   : LMI_OK;
}

lmi_error builder_cone(Builder *builder, Cone cone)
{
    Problem *problem = &builder->problem;
    TRY(close_cone(builder));
    RESERVE(builder->arena, problem->cones, builder->cone_room, problem->cone_count + 1);
    cone.first = problem_entries(problem);
    cone.count = 0;
    problem->cones[problem->cone_count++] = cone;
    builder->next_diagonal = 0;
    return LMI_OK;
}

lmi_error builder_entry(Builder *builder, Index row, Index col, double c)
{
    Index diagonals_before = row == col ? col : col + 1;
    if (builder->next_diagonal < diagonals_before)
        TRY(pad_diagonal(builder, diagonals_before));
    builder->next_diagonal = col + 1;
    return append_entry(builder, row, col, c);
}

lmi_error builder_coefficient(Builder *builder, Index constraint, double value)
{
    Sparse *a = &builder->problem.A;
    if (value == 0)
        return LMI_OK;
    Index place = sparse_count(a);
    if (place >= builder->index_room || place >= builder->value_room)
        TRY(builder_reserve(builder, 0, 1));
    a->row[place] = constraint;
    a->value[place] = value;
    a->start[a->cols]++;
    return LMI_OK;
}

lmi_error builder_long_entry(Builder *builder, Index row, Index col, double c, double low)
{
    Problem *problem = &builder->problem;
    TRY(builder_entry(builder, row, col, c));
    if (low != 0) {
        RESERVE(builder->arena, problem->c_low, builder->c_low_room, problem_entries(problem));
        problem->c_low[problem_entries(problem) - 1] = low;
    }
    return LMI_OK;
}

lmi_error builder_long_coefficient(Builder *builder, Index constraint, double value, double low)
{
    Sparse *a = &builder->problem.A;
    TRY(builder_coefficient(builder, constraint, value));
    if (low != 0 && value != 0) {
        RESERVE(builder->arena, a->low, builder->low_room, builder->value_room);
        a->low[sparse_count(a) - 1] = low;
    }
    return LMI_OK;
}

lmi_error builder_copy_coefficient(Builder *builder, Index constraint, const Sparse *a, Index p)
{
    return builder_long_coefficient(builder, constraint, a->value[p], a->low ? a->low[p] : 0);
}

lmi_error builder_copy_coefficients(Builder *builder, const Problem *problem, Index entry)
{
    const Sparse *a = &problem->A;
    for (Index p = a->start[entry]; p < a->start[entry + 1]; p++)
        TRY(builder_copy_coefficient(builder, a->row[p], a, p));
    return LMI_OK;
}

lmi_error builder_copy_entry(Builder *builder, const Problem *problem, Index entry, Index row, Index col)
{
    TRY(builder_long_entry(builder, row, col, problem->c[entry], problem_c_low(problem, entry)));
    return builder_copy_coefficients(builder, problem, entry);
}

lmi_error builder_copy_cone(Builder *builder, const Problem *problem, Index cone)
{
    const Cone *own = &problem->cones[cone];
    TRY(builder_cone(builder, *own));
    for (Index e = own->first; e < own->first + own->count; e++)
        TRY(builder_copy_entry(builder, problem, e, problem->row[e], problem->col[e]));
    return LMI_OK;
}

lmi_error builder_flush(Builder *builder)
{
    Problem *problem = &builder->problem;
    TRY(close_cone(builder));
    if (problem->c_low)
        RESERVE(builder->arena, problem->c_low, builder->c_low_room, problem_entries(problem));
    if (problem->A.low)
        RESERVE(builder->arena, problem->A.low, builder->low_room, sparse_count(&problem->A));
    return LMI_OK;
}

lmi_error builder_finish(Builder *builder, Index constraints, Problem *out)
{
    Problem *problem = &builder->problem;
    TRY(builder_flush(builder));
    problem->A.rows = constraints;
    TRY(sparse_sort(builder->arena, &problem->A));
    ALLOCATE(builder->arena, problem->b, constraints);
    *out = *problem;
    return LMI_OK;
}
