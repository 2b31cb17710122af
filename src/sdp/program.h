/* A model in scalars, before a standard form is chosen. It is a Problem read from its dual side:
 *
 *     maximize b'y  with  Z_k = C_k - A_k*(y)  in the dual of cone k.
 *
 * y holds the model's unknowns, and each cone is one constraint, so CONE_FREE means Z_k = 0. In a solution,
 * X_k is the constraint's multiplier: the Lagrangian is b'y + sum <X_k, Z_k>.
 *
 * Cones may be strict, or open. An open cone says that a whole symmetric variable is semidefinite: it lists
 * the diagonal and those entries that something else touches, each as 1 × its own unknown, with C_k = 0.
 * The other entries have no unknown, and come from completion. No unknown is in two open cones. */
#ifndef LMI_SDP_PROGRAM_H
#define LMI_SDP_PROGRAM_H

#include "src/sdp/problem.h"

typedef struct {
    Problem problem;
    bool has_objective;
    double within; /* the r of `minimize e within r`, or 0 */
} Program;

#endif
