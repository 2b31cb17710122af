/* Projects a large matrix that changes slowly and has few eigenvalues on one side of zero, by refining the
 * last call's eigenvectors. Matrices are packed as in kernels.h. */
#ifndef LMI_LINALG_PROJECT_SUBSPACE_H
#define LMI_LINALG_PROJECT_SUBSPACE_H

#include "src/linalg/project/kernels.h"

enum { SMALLEST_SUBSPACE_ORDER = 256 };

typedef struct Subspace Subspace;         /* what is remembered of one matrix */
typedef struct SubspaceWork SubspaceWork; /* one thread's scratch */

lmi_error subspace_new(Arena *arena, Index order, Subspace **out);
lmi_error subspace_work_new(Arena *arena, Index largest_order, SubspaceWork **out);

/* Where a full projection should leave its eigenvectors, and then what it left. */
SmallerSide subspace_seed_room(Subspace *subspace);
void subspace_seed(Subspace *subspace, SmallerSide side);

/* False, with nothing written, if there is no seed, if the side has grown, or if the residuals do not fall to
 * `error` times the matrix's norm in less time than a full projection takes. The team may be NULL. */
bool subspace_project(Subspace *subspace, SubspaceWork *work, Team *team, double error, const double *in,
                      double *out);

#endif
