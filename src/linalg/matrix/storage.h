/* Making matrices. Results here and in the rest of this folder are sparse when mostly zero, and real when no
 * entry has an imaginary part. They may share storage with an operand, and `out` may be an operand.
 * A matrix beyond the limits below is LMI_BAD_INPUT, with a message that has no place. */
#ifndef LMI_LINALG_MATRIX_STORAGE_H
#define LMI_LINALG_MATRIX_STORAGE_H

#include "src/linalg/matrix/entries.h"

#define MATRIX_LONGEST_SIDE 2000000000L
#define MATRIX_MOST_STORED 250000000L

lmi_error matrix_check_shape(Arena *arena, Index rows, Index cols);

/* Dense zeros, for the caller to fill and then to settle. */
lmi_error matrix_new(Arena *arena, Index rows, Index cols, bool is_complex, Matrix *out);

/* The same with empty columns, and room for `count` entries. */
lmi_error matrix_new_sparse(Arena *arena, Index rows, Index cols, Index count, bool is_complex, Matrix *out);

/* Gives a matrix the storage that suits its entries. Its old arrays are not changed. */
lmi_error matrix_settle(Arena *arena, Matrix *m);

lmi_error matrix_copy(Arena *arena, const Matrix *m, Matrix *out);
lmi_error matrix_dense_copy(Arena *arena, const Matrix *m, Matrix *out);
lmi_error matrix_filled(Arena *arena, Index rows, Index cols, Scalar value, Matrix *out);
lmi_error matrix_identity(Arena *arena, Index rows, Index cols, Matrix *out);

typedef struct {
    Index row, col;
    Scalar value;
} Triplet;

/* Collects entries in any order. Those at one place add up. A long assembly heeds a stop. */
typedef struct {
    Arena *arena;
    Matrix result; /* has `re` from the start if it is expected to be dense */
    Arena *scratch;
    Triplet *triplets;
    Index count, room;
    Index additions; /* zeros too */
} Assembly;

/* `expected` is about how many entries will be added. */
lmi_error assembly_start(Arena *arena, Index rows, Index cols, Index expected, Assembly *assembly);
lmi_error assembly_add(Assembly *assembly, Index row, Index col, Scalar value);
lmi_error assembly_finish(Assembly *assembly, Matrix *out);

#endif
