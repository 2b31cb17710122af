/* Finds and checks A, b, c and K among the variables of a MAT-file. */
#ifndef LMI_IO_SEDUMI_PARTS_H
#define LMI_IO_SEDUMI_PARTS_H

#include "src/io/dataset.h"
#include "src/linalg/matrix/entries.h"
#include "src/sdp/problem.h"

/* All finite, and of sizes that agree. */
typedef struct {
    Matrix A;
    bool transposed; /* A has a row for each place of x */
    Matrix b, c;     /* rows or columns; empty or a scalar where they are zero */
    Index constraints, length;
    Index cone_count;
    Cone *cones;                         /* `first` is the cone's place in x */
    Matrix scomplex, xcomplex, ycomplex; /* numbers of blocks, of places and of constraints, from 1 */
} SedumiParts;

/* Unless `name_decides`, a square matrix that is called A and is not symmetric is an error. */
lmi_error sedumi_find_parts(Arena *arena, const char *path, Dataset values, bool name_decides,
                            SedumiParts *out);

static inline bool sedumi_is_complex(const SedumiParts *parts)
{
    return matrix_nonzeros(&parts->scomplex) + matrix_nonzeros(&parts->xcomplex) +
               matrix_nonzeros(&parts->ycomplex) >
           0;
}

/* The places that a cone takes in x. */
static inline Index sedumi_length(const Cone *cone)
{
    return cone->kind == CONE_SEMIDEFINITE ? cone->order * cone->order : cone->order;
}

/* Those before the semidefinite blocks. */
Index sedumi_scalar_places(const SedumiParts *parts);

/* The number of the cone that holds a place. */
Index sedumi_cone_at(const Cone *cones, Index count, Index place);

#endif
