/* An entry with a pivot j says  S = c - a_j y_j - sum a_f y_f,  so  y_j = (c - S - sum a_f y_f) / a_j.
 * That is put into the objective, and into the equalities  sum a_j y_j + S = c  of the other entries. */
#include "src/prepare/primal_form.h"

#include "src/linalg/vector.h"
#include "src/sdp/builder.h"

typedef struct {
    Pivots pivots;
    Index *first_row; /* of each cone's equalities */
    Index free_count;
} Layout;

typedef struct {
    const Problem *program;
    const Layout *layout;
    Builder builder;
    Sparse by_unknown;
    Index *row_of_entry; /* NO_INDEX for an entry with a pivot */
    double *b;
    double constant; /* in the program's objective */
    Index *touched, touched_count;
    bool *is_touched;
    double *sum;
} Lowering;

static Index number_rows(const Problem *program, Layout *layout, Index *row_of_entry)
{
    Index rows = 0;
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        layout->first_row[k] = rows;
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            row_of_entry[e] = !layout->pivots.is_variable[k]        ? rows + full_position(program, cone, e)
                              : layout->pivots.pivot[e] == NO_INDEX ? rows++
                                                                    : NO_INDEX;
        if (!layout->pivots.is_variable[k])
            rows += full_count(cone);
    }
    return rows;
}

/* Adds factor × the unknown's coefficients in the equalities to the column that is being summed. */
static void add_unknown(Lowering *l, Index unknown, double factor)
{
    for (Index p = l->by_unknown.start[unknown]; p < l->by_unknown.start[unknown + 1]; p++) {
        Index row = l->row_of_entry[l->by_unknown.row[p]];
        if (row == NO_INDEX)
            continue;
        if (!l->is_touched[row])
            l->touched[l->touched_count++] = row;
        l->is_touched[row] = true;
        l->sum[row] += factor * l->by_unknown.value[p];
    }
}

static lmi_error emit_column(Lowering *l, Index row, Index col, double c)
{
    TRY(builder_entry(&l->builder, row, col, c));
    for (Index t = 0; t < l->touched_count; t++) {
        Index touched = l->touched[t];
        TRY(builder_coefficient(&l->builder, touched, l->sum[touched]));
        l->sum[touched] = 0;
        l->is_touched[touched] = false;
    }
    l->touched_count = 0;
    return LMI_OK;
}

static lmi_error add_variable_cone(Lowering *l, const Cone *cone)
{
    const Problem *program = l->program;
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        if (l->row_of_entry[e] != NO_INDEX) {
            TRY(builder_entry(&l->builder, program->row[e], program->col[e], 0));
            TRY(builder_coefficient(&l->builder, l->row_of_entry[e], 1 / entry_weight(program, e)));
            continue;
        }
        Index unknown = program->A.row[l->layout->pivots.pivot[e]];
        double pivot = program->A.value[l->layout->pivots.pivot[e]];
        double weight = entry_weight(program, e);
        add_unknown(l, unknown, -1 / (pivot * weight));
        for (Index t = 0; t < l->touched_count; t++)
            l->b[l->touched[t]] += l->sum[l->touched[t]] * weight * program->c[e];
        l->constant += program->b[unknown] * program->c[e] / pivot;
        TRY(emit_column(l, program->row[e], program->col[e], program->b[unknown] / (pivot * weight)));
    }
    return LMI_OK;
}

static lmi_error add_slack_cone(Lowering *l, const Cone *cone, Index row)
{
    for (Index j = 0; j < cone->order; j++) {
        for (Index i = j; i < (cone->kind == CONE_SEMIDEFINITE ? cone->order : j + 1); i++) {
            TRY(builder_entry(&l->builder, i, j, 0));
            TRY(builder_coefficient(&l->builder, row++, i == j ? 1 : 0.5));
        }
    }
    return LMI_OK;
}

static lmi_error add_free_unknown(Lowering *l, Index unknown, Index place)
{
    const Problem *program = l->program;
    double c = -program->b[unknown];
    add_unknown(l, unknown, 1);
    for (Index p = l->by_unknown.start[unknown]; p < l->by_unknown.start[unknown + 1]; p++) {
        Index entry = l->by_unknown.row[p];
        if (l->row_of_entry[entry] != NO_INDEX)
            continue;
        Index pivot = l->layout->pivots.pivot[entry];
        double factor = -l->by_unknown.value[p] / program->A.value[pivot];
        add_unknown(l, program->A.row[pivot], factor);
        c -= factor * program->b[program->A.row[pivot]];
    }
    return emit_column(l, place, place, c);
}

static lmi_error add_cones(Lowering *l)
{
    const Problem *program = l->program;
    const Layout *layout = l->layout;
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        if (cone->kind == CONE_FREE)
            continue;
        TRY(builder_cone(
            &l->builder,
            (Cone){.kind = cone->kind, .order = cone->order, .forms = cone->forms, .source = cone->source}));
        TRY(layout->pivots.is_variable[k] ? add_variable_cone(l, cone)
                                          : add_slack_cone(l, cone, layout->first_row[k]));
    }
    if (layout->free_count > 0)
        TRY(builder_cone(&l->builder,
                         (Cone){.kind = CONE_FREE, .order = layout->free_count, .source = NO_INDEX}));
    for (Index j = 0, place = 0; j < problem_constraints(program); j++)
        if (!layout->pivots.is_pivot[j])
            TRY(add_free_unknown(l, j, place++));
    return LMI_OK;
}

static void solve_for_pivots(const Problem *program, const Cone *cone, const Pivots *pivots,
                             const double *slack, double tau, double *y)
{
    const Sparse *a = &program->A;
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        if (pivots->pivot[e] == NO_INDEX)
            continue;
        double rest = tau * program->c[e] - slack[e];
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            rest -= p == pivots->pivot[e] ? 0 : a->value[p] * y[a->row[p]];
        y[a->row[pivots->pivot[e]]] = rest / a->value[pivots->pivot[e]];
    }
}

static lmi_error undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                      Solution *out)
{
    const Layout *layout = reduction->data;
    const Problem *program = &reduction->origin->problem;
    double *slack = NULL;

    ALLOCATE(arena, out->y, problem_constraints(program));
    ALLOCATE(arena, out->blocks, program->cone_count);
    ALLOCATE(arena, slack, problem_entries(program));
    for (Index j = 0, place = 0; j < problem_constraints(program); j++)
        if (!layout->pivots.is_pivot[j])
            out->y[j] = solution->blocks[reduction->problem.cone_count - 1].x[place++];

    const Block *block = solution->blocks;
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        if (cone->kind == CONE_FREE) {
            TRY(block_on_cone(arena, program, k, &out->blocks[k]));
            vector_add(cone->count, -1, solution->y + layout->first_row[k], out->blocks[k].x);
            continue;
        }
        out->blocks[k] = block_with_sides_swapped(*block++);
        if (layout->pivots.is_variable[k]) {
            Block own = cone_pattern(program, k);
            block_transfer(&out->blocks[k], out->blocks[k].z, &own, slack + cone->first);
            solve_for_pivots(program, cone, &layout->pivots, slack, offer == OFFER_POINT ? 1 : 0, out->y);
        }
    }
    return LMI_OK;
}

lmi_error primal_form_point(Arena *arena, const Reduction *link, const Solution *point,
                            const Solution *standard, Solution *out)
{
    const Layout *layout = link->data;
    const Problem *program = &link->origin->problem;
    *out = (Solution){.y = standard->y};
    ALLOCATE(arena, out->blocks, link->problem.cone_count);
    Block *block = out->blocks;
    for (Index k = 0; k < program->cone_count; k++)
        if (program->cones[k].kind != CONE_FREE)
            *block++ = block_with_sides_swapped(point->blocks[k]);
    if (layout->free_count > 0)
        TRY(block_on_cone(arena, &link->problem, link->problem.cone_count - 1, block));
    for (Index j = 0, place = 0; j < problem_constraints(program); j++)
        if (!layout->pivots.is_pivot[j])
            block->x[place++] = point->y[j];
    return LMI_OK;
}

lmi_error lower_to_primal_form(Arena *arena, const Reduction **chain)
{
    const Problem *program = &(*chain)->problem;
    Arena *scratch = NULL;
    Layout *layout = NULL;
    ALLOCATE(arena, layout, 1);
    ALLOCATE(arena, layout->first_row, program->cone_count);
    TRY(find_pivots(arena, program, &layout->pivots));
    for (Index j = 0; j < problem_constraints(program); j++)
        layout->free_count += !layout->pivots.is_pivot[j];

    Lowering l = {.program = program, .layout = layout};
    TRY(arena_child(arena, &scratch));
    TRY(sparse_transpose(scratch, &program->A, &l.by_unknown));
    ALLOCATE(scratch, l.row_of_entry, problem_entries(program));
    Index rows = number_rows(program, layout, l.row_of_entry);
    ALLOCATE(scratch, l.b, rows);
    ALLOCATE(scratch, l.touched, rows);
    ALLOCATE(scratch, l.is_touched, rows);
    ALLOCATE(scratch, l.sum, rows);
    for (Index e = 0; e < problem_entries(program); e++)
        if (l.row_of_entry[e] != NO_INDEX)
            l.b[l.row_of_entry[e]] = program->c[e];

    Problem standard;
    TRY(builder_start(arena, &l.builder));
    TRY(builder_reserve(&l.builder, problem_entries(program), rows));
    TRY(add_cones(&l));
    TRY(builder_finish(&l.builder, rows, &standard));
    vector_copy(rows, l.b, standard.b);
    standard.asked = SIDE_PRIMAL;
    standard.scale = -program->scale;
    standard.offset = program->offset + program->scale * l.constant;
    arena_free(scratch);
    return reduction_append(arena, chain, &standard, undo, layout);
}
