#include "src/prepare/table.h"

#include <math.h>

#include "src/linalg/quad/vector.h"

/* A difference within this share of its terms has cancelled. */
#define CANCELLED (0x1p10 * QUAD_EPSILON)

lmi_error table_new(Arena *arena, const Problem *program, Table *out)
{
    const Sparse *a = &program->A;
    Index m = a->rows;
    *out = (Table){.program = program};
    ALLOCATE(arena, out->first_row, program->cone_count + 1);
    for (Index k = 0; k < program->cone_count; k++)
        out->first_row[k] = full_count(&program->cones[k]);
    Index objective = index_accumulate(out->first_row, program->cone_count);
    out->at = quad_dense_view(objective + 1 + m, m + 1, NULL);
    ALLOCATE(arena, out->at.at, out->at.rows * out->at.cols);
    ALLOCATE(arena, out->solved_row, m);
    ALLOCATE(arena, out->is_met, objective);
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count; e++) {
            Index row = out->first_row[k] + full_position(program, cone, e);
            table_column(out, m)[row] = quad_at(program->c, program->c_low, e);
            for (Index p = a->start[e]; p < a->start[e + 1]; p++)
                table_column(out, a->row[p])[row] = -quad_at(a->value, a->low, p);
        }
    }
    for (Index j = 0; j < m; j++) {
        table_column(out, j)[objective] = quad_at(program->b, program->b_low, j);
        table_column(out, j)[objective + 1 + j] = 1;
    }
    return LMI_OK;
}

typedef struct {
    Table *table;
    Index count, *rows; /* the equalities */
    double *largest;    /* of each row, among its first coefficients */
    double *constants;  /* of each row: the terms of its constant */
    Index *nonzeros;
} Elimination;

/* Returns the pivot's size over its row's. */
static double find_pivot(const Elimination *e, Index *row, Index *col)
{
    const Table *table = e->table;
    double best = 0;
    for (Index j = table->solved; j < table->at.cols - 1; j++) {
        for (const Index *i = e->rows; i < e->rows + e->count; i++) {
            double size = table->is_met[*i] ? 0 : quad_vector_largest(1, table_column(table, j) + *i);
            if (size > best * e->largest[*i]) {
                best = size / e->largest[*i];
                *row = *i;
                *col = j;
            }
        }
    }
    return best;
}

static void eliminate(Elimination *e, Index row, Index col)
{
    Table *table = e->table;
    Quad *pivot = table_column(table, table->solved);
    Index count = 0;
    for (Index i = 0; i < table->at.rows; i++) {
        Quad value = table_column(table, col)[i];
        table_column(table, col)[i] = pivot[i];
        pivot[i] = value;
        if (value != 0)
            e->nonzeros[count++] = i;
    }
    table->solved_row[table->solved++] = row;
    table->is_met[row] = true;
    for (Index j = table->solved; j < table->at.cols; j++) {
        Quad *column = table_column(table, j);
        Quad factor = column[row] == 0 ? 0 : column[row] / pivot[row];
        for (const Index *i = e->nonzeros; i < e->nonzeros + count && factor != 0; i++) {
            Quad term = factor * pivot[*i];
            column[*i] -= term;
            column[*i] = fabs((double)column[*i]) > CANCELLED * fabs((double)term) ? column[*i] : 0;
            e->constants[*i] += j == table->at.cols - 1 ? fabs((double)term) : 0;
        }
    }
}

lmi_error table_eliminate(Arena *arena, Table *table, double rounding)
{
    const Problem *program = table->program;
    Index m = table->at.cols - 1;
    Elimination e = {.table = table};
    ALLOCATE(arena, e.rows, table->at.rows);
    ALLOCATE(arena, e.largest, table->at.rows);
    ALLOCATE(arena, e.constants, table->at.rows);
    ALLOCATE(arena, e.nonzeros, table->at.rows);
    for (Index k = 0; k < program->cone_count; k++) {
        for (Index i = table->first_row[k];
             i < table->first_row[k + 1] && program->cones[k].kind == CONE_FREE; i++) {
            e.rows[e.count++] = i;
            for (Index j = 0; j < m; j++)
                e.largest[i] = fmax(e.largest[i], quad_vector_largest(1, table_column(table, j) + i));
        }
    }
    Index row = 0;
    Index col = 0;
    while (find_pivot(&e, &row, &col) > rounding) {
        TRY(context_check(arena_context(arena)));
        eliminate(&e, row, col);
    }
    for (const Index *i = e.rows; i < e.rows + e.count; i++) {
        table->is_met[*i] |= quad_abs(table_column(table, m)[*i]) <= rounding * e.constants[*i];
        for (Index j = table->solved; j < m; j++)
            table_column(table, j)[*i] = 0;
    }
    return LMI_OK;
}

/* The Lagrangian does not change along a solved column, which is zero in the rows that were solved before it.
 */
void table_solve_multipliers(const Table *table, Quad *x)
{
    for (Index k = table->solved - 1; k >= 0; k--) {
        const Quad *column = table_column(table, k);
        x[table->solved_row[k]] =
            -quad_vector_dot(table_objective_row(table) + 1, column, x) / column[table->solved_row[k]];
    }
}
