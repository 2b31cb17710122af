/* Moving entries about. Diagonal `offset` holds the entries with col - row = offset. */
#ifndef LMI_LINALG_MATRIX_ARRANGE_H
#define LMI_LINALG_MATRIX_ARRANGE_H

#include "src/linalg/matrix/selection.h"
#include "src/linalg/matrix/storage.h"

static inline Index diagonal_length(Index rows, Index cols, Index offset)
{
    return index_max(index_min(rows + index_min(offset, 0), cols - index_max(offset, 0)), 0);
}

lmi_error matrix_transpose(Arena *arena, const Matrix *m, bool conjugate, Matrix *out);
lmi_error matrix_reshape(Arena *arena, const Matrix *m, Index rows, Index cols, Matrix *out);
lmi_error matrix_select(Arena *arena, const Matrix *m, const Selection *rows, const Selection *cols,
                        Matrix *out);

/* Keeps the diagonals from `lowest` to `highest`. */
lmi_error matrix_band(Arena *arena, const Matrix *m, Index lowest, Index highest, Matrix *out);

/* One diagonal as a column, and the square matrix with a vector on one diagonal. */
lmi_error matrix_diagonal_of(Arena *arena, const Matrix *m, Index offset, Matrix *out);
lmi_error matrix_from_diagonal(Arena *arena, const Matrix *vector, Index offset, Matrix *out);

/* From its first column and first row, each any vector. The column gives the diagonal. */
lmi_error matrix_toeplitz(Arena *arena, const Matrix *column, const Matrix *row, Matrix *out);

/* Adds a block whose first entry goes to (row, col). */
lmi_error assembly_place(Assembly *assembly, const Matrix *block, Index row, Index col);

typedef struct {
    const Matrix *matrix;
    Index row, col;
} MatrixBlock;

/* The sum of the blocks, each at its place. */
lmi_error matrix_of_blocks(Arena *arena, const MatrixBlock *blocks, Index count, Index rows, Index cols,
                           Matrix *out);

#endif
