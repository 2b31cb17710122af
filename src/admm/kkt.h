/* The linear step of every algorithm:  [D A'; A 0] [x; y] = [r; s],  by one factorization of A inv(D) A'. */
#ifndef LMI_ADMM_KKT_H
#define LMI_ADMM_KKT_H

#include "src/base/team.h"
#include "src/linalg/sparse.h"

typedef struct Kkt Kkt;

/* Column e of A stands at position[e] of x, times column_scale[e]. The arrays must outlast the Kkt. */
typedef struct {
    const Sparse *A;
    const double *column_scale;
    const Index *position;
    const double *D;
} KktData;

lmi_error kkt_new(Arena *arena, const KktData *data, Team *team, Kkt **out);

/* On entry x holds inv(D) r, and y holds s. Rows of A may be dependent. */
lmi_error kkt_solve(Kkt *kkt, double *x, double *y);

#endif
