/* The equations that one side of a solution must meet, once its shape is chosen. */
#ifndef LMI_RESTORE_SYSTEM_H
#define LMI_RESTORE_SYSTEM_H

#include "src/restore/spectrum.h"

/* A cone that is held on its boundary. A matrix is V V'. A second-order cone's vector is (|v|, v), where v is
 * V after its first entry. */
typedef struct {
    Index source; /* the program's cone */
    Index rank;
    Quad *v;       /* order × rank */
    bool *is_zero; /* of each row: whether it has to stay so */
} Factor;

/* They read A(X) = b in `equations`. Its first cone is free, and holds the unknowns that enter linearly. Each
 * other cone has a factor. */
typedef struct {
    Problem equations;
    Quad *linear;
    double *sizes; /* of each linear unknown: how far it can move before a cone is left */
    /* Of each linear unknown, the size that its terms count with, or 0 for its own. */
    double *terms;
    Factor *factors; /* of each cone; the first has none */
    Index *origin;   /* of each linear unknown: the program's entry or unknown */
    bool *is_zero;   /* of each of the program's entries, whether the shape makes it so */
    double unit;     /* the size of the solution as a whole */
    bool has_gap;    /* in every cone that is not zero */
    /* Of a ray without that: how far the factors' ranges are spread in the approximate one, over the share of
     * the smallest factor. */
    double spread;
    double least_share; /* of a factor of a ray, in its equations */
} System;

lmi_error system_new(Arena *arena, const Spectrum *spectrum, Shape shape, System *out);

/* Shapes that give the same system have the same signature. */
lmi_error shape_signature(Arena *arena, const Spectrum *spectrum, Shape shape, uint64_t *out);

/* All the entries of the equations' cones. */
void system_entries(const System *system, Quad *out);

/* The spectrum's solution, with the system's values on its side. */
lmi_error system_solution(Arena *arena, const Spectrum *spectrum, const System *system, Solution *out);

#endif
