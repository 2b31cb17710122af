/* The ranks that an approximate solution suggests. It should be one of a balanced program, since the sizes of
 * different cones are compared. */
#ifndef LMI_RESTORE_SPECTRUM_H
#define LMI_RESTORE_SPECTRUM_H

#include "src/linalg/quad/quad.h"
#include "src/restore/complementarity.h"

/* A matrix as V V', with the pivots of its Cholesky factorization for eigenvalues. They descend. */
typedef struct {
    Index rank;
    double *pivots;
    Quad *v; /* order × rank; NULL for a matrix that is too large, and for other cones */
} ConeSpectrum;

/* One side of a solution. */
typedef struct {
    const Problem *program;
    Side side;
    Offer offer;
    Solution solution;   /* on the dual side, with the Z that its y gives */
    double *entries;     /* that side's cones, on the program's entries */
    double gain;         /* of a ray: b'y, or -<C, X> */
    double largest;      /* of its diagonal entries and its gain; for a point, at least 1 */
    double precision;    /* of its eigenvalues, beside the largest */
    const RankGap *gaps; /* of each cone; NULL if that is not asked */
    ConeSpectrum *cones; /* NULL until spectrum_shapes has run */
} Spectrum;

/* Which part of a solution is taken for zero. */
typedef struct {
    double cut;      /* eigenvalues up to this; 0 keeps all */
    Index most_rank; /* and those of a matrix beyond this many, unless it is 0. No row is then dropped. */
} Shape;

enum { MOST_SHAPES = 13 };

lmi_error spectrum_new(Arena *arena, const Problem *program, Side side, Offer offer, const Solution *solution,
                       Spectrum *out);

/* Lists shapes with a cut, the likeliest first. */
lmi_error spectrum_shapes(Arena *arena, Spectrum *spectrum, Shape *shapes, Index *count);

#endif
