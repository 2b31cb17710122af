/* A small program as one dense matrix in double-double, on which a change of unknowns is an operation on
 * columns. */
#ifndef LMI_PREPARE_TABLE_H
#define LMI_PREPARE_TABLE_H

#include "src/linalg/quad/dense.h"
#include "src/sdp/problem.h"

/* Each row is an affine function of the present unknowns, with its constant in the last column. The rows are
 * the entries of Z with every cone whole, then b'y, and then the program's own unknowns. */
typedef struct {
    const Problem *program;
    QuadDense at;
    Index *first_row; /* of each cone, and then of b'y */

    /* The first columns are no unknowns any more: each has solved the equality in its row. */
    Index solved, *solved_row;
    bool *is_met; /* of each row: an equality that holds for all values of the unknowns */
} Table;

static inline Quad *table_column(const Table *table, Index j)
{
    return table->at.at + j * table->at.stride;
}

static inline Index table_objective_row(const Table *table)
{
    return table->first_row[table->program->cone_count];
}

lmi_error table_new(Arena *arena, const Problem *program, Table *out);

/* Gaussian elimination of the equalities, with complete pivoting. What is left of an equality is taken for
 * zero below the share `rounding` of its terms. */
lmi_error table_eliminate(Arena *arena, Table *table, double rounding);

/* Given the multipliers of all other rows, each times its entry's weight, sets those of the solved
 * equalities. */
void table_solve_multipliers(const Table *table, Quad *x);

#endif
