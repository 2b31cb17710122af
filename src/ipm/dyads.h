/* What the cones of vectors give to the Schur complement: a sum of dyads  weight × a a'.  Each of their
 * entries has one, with its column of A. A second-order cone has one more, with a combination of those
 * columns. */
#ifndef LMI_IPM_DYADS_H
#define LMI_IPM_DYADS_H

#include "src/ipm/schur.h"

struct Dyad {
    Index count;
    const Index *row; /* ascending */
    Real *value;
    Real weight;
    Dyad *next; /* in its bundle */
};

/* One dyad, or several on nearly the same rows. Those are summed by a matrix product. */
typedef struct {
    Element element; /* ascending */
    Dyad *first;
    Index count;
} Bundle;

typedef struct {
    Dyad **of_cone;
    Bundle *bundles; /* those of the free cones come last, in order, with one dyad each */
    Index bundle_count, first_free;
    Real *on_rows, *room;
    Index *position;
} Dyads;

lmi_error dyads_new(Arena *arena, const Problem *problem, Dyads *out);

/* Sets the values of `sum` to a combination of the others, whose rows are among its own. */
void dyads_combine(Schur *schur, const Dyad *parts, Index count, const Real *factors, Dyad *sum);

double bundle_seconds(const Bundle *bundle);
void bundle_add(Schur *schur, const Bundle *bundle);

#endif
