/* A model in scalars, before a standard form is chosen. It is a Problem read from its dual side:
 *
 *     maximize b'y  with  Z_k = C_k - A_k*(y)  in the dual of cone k.
 *
 * y holds the model's unknowns, and each cone is a constraint or bounds a convex function, so CONE_FREE means
 * Z_k = 0. In a solution, X_k is the constraint's multiplier: the Lagrangian is b'y + sum <X_k, Z_k>.
 *
 * Cones may be strict, or open. An open cone says that a whole symmetric variable is semidefinite: it lists
 * the diagonal and those entries that something else touches, each as 1 × its own unknown, with C_k = 0.
 * The other entries have no unknown, and come from completion. No unknown is in two open cones. */
#ifndef LMI_SDP_PROGRAM_H
#define LMI_SDP_PROGRAM_H

#include <string.h>

#include "src/sdp/solution.h"

typedef struct {
    Problem problem;
    bool has_objective;
    bool needs_exactness; /* no allowance for rounding is safe, since a coefficient holds far smaller terms */
    double within;        /* the r of `minimize e within r`, or 0 */

    /* With added cones, a cone's source is one of this many constraints. The next source stands for what the
     * objective implies, which `domain_note` puts in words, and any later one for nothing that the user
     * wrote. */
    bool adds_cones;
    Index constraint_count;
    const char *domain_note;

    /* Set if the program's objective v holds unknowns that only bound functions. It gives the model's own
     * value at a point. At an optimum that is v, or, with a weight other than 0, log_weight × log|v| +
     * log_offset. */
    lmi_error (*objective_at)(Arena *arena, const void *model, const Solution *point, double *value);
    const void *model;
    double log_weight, log_offset;
} Program;

/* Whether high + low fills a double, and so may have been rounded on its way there. */
static inline bool number_is_rounded(double high, double low)
{
    uint64_t bits = 0;
    memcpy(&bits, &high, sizeof bits);
    return (bits & 7) != 0 || low != 0;
}

#endif
