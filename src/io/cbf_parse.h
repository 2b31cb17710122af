/* The sections of a file in the Conic Benchmark Format, checked one by one.
 *
 * All affine expressions are entries of one block-diagonal matrix. Its diagonal holds the objective, the
 * scalar variables themselves, the rows of CON, and then the blocks of PSDCON. */
#ifndef LMI_IO_CBF_PARSE_H
#define LMI_IO_CBF_PARSE_H

#include "src/io/coordinates.h"
#include "src/io/cursor.h"

typedef enum {
    CBF_FREE,
    CBF_NONNEGATIVE,
    CBF_NONPOSITIVE,
    CBF_ZERO,
    CBF_QUADRATIC,
    CBF_ROTATED,
    CBF_EXPONENTIAL,
    CBF_DUAL_EXPONENTIAL,
    CBF_SEMIDEFINITE
} CbfKind;

static inline bool cbf_is_exponential(CbfKind kind)
{
    return kind == CBF_EXPONENTIAL || kind == CBF_DUAL_EXPONENTIAL;
}

typedef struct {
    CbfKind kind;
    Index start, order; /* within its group */
    Index line;
} CbfCone;

/* What one of VAR, CON, PSDCON and PSDVAR declares. */
typedef struct {
    Index count, room;
    CbfCone *cones;
    Index size; /* the sum of their orders */
    Index line;
} CbfGroup;

typedef struct {
    Coordinates list;
    Index room;
} CbfTerms;

enum { CBF_OBJECTIVE = 0, CBF_FIRST_SCALAR = 1 };

typedef struct {
    TextCursor cursor;
    const char *note; /* or NULL */
    bool maximizes;
    CbfGroup scalars, rows, lmis, matrices;

    /* At (row, col) of the expressions: `matrix` is 0 for a constant, else 1 + the unknown. */
    CbfTerms terms;

    /* At (row, col) of the block diagonal of PSDVAR: `matrix` is the row of the expressions that holds it. */
    CbfTerms matrix_terms;
} Cbf;

static inline Index cbf_first_row(const Cbf *file)
{
    return CBF_FIRST_SCALAR + file->scalars.size;
}

static inline Index cbf_first_lmi(const Cbf *file)
{
    return cbf_first_row(file) + file->rows.size;
}

lmi_error cbf_parse(Arena *arena, const Text *text, Cbf *out);

lmi_error cbf_add_term(Arena *arena, CbfTerms *terms, Coordinate term);

#endif
