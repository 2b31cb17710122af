/* What a point, multipliers or a ray show about a program, recomputed from them and the program alone.
 *
 * Each equation and each cone is measured against its own terms. What passes is exact for a program whose
 * coefficients differ from these by that share (Oettli and Prager, 1964), whatever the size of its solutions.
 */
#ifndef LMI_JUDGE_EXAMINE_H
#define LMI_JUDGE_EXAMINE_H

#include "src/judge/slack.h"
#include "src/linalg/quad/quad.h"
#include "src/sdp/solution.h"

/* Of SIDE_DUAL a point is y, and a ray is a direction of y. Of SIDE_PRIMAL a point is the multipliers X,
 * which bound the optimum, and a ray is an X that may show the program infeasible. */
typedef struct {
    Side side;
    Offer offer;
    bool is_rounded; /* it need hold only to the rounding of a double, not to that of double-double */
} Hypothesis;

typedef struct {
    bool holds;       /* its equations and cones do, and the strict cones of a point y strictly */
    bool is_interior; /* and every cone that is curved, strictly */
    bool is_inside;   /* and every scalar inequality too */

    bool is_singular; /* some curved cone is on its boundary, and not only by rows of zeros */
    /* A ray that holds either proves the other side infeasible, or exposes a face to which that side is
     * confined, or says nothing. */
    bool proves, exposes;
    bool is_sampled; /* a matrix was found definite by sampling, and not by its factor */
    double residual; /* the largest, over its own terms */
    Quad value;      /* b'y, or <C, X> */
    double noise;    /* what rounding may have done to that */
} Finding;

lmi_error examine(Arena *arena, const Problem *program, Hypothesis claim, const Solution *solution,
                  Finding *out);

/* Whether y meets each closed constraint within the tolerance, and each strict one by more than rounding.
 * With a negative `rounding` the strict ones count as closed. */
lmi_error point_is_within(Arena *arena, const Problem *program, const Solution *point, double tolerance,
                          double rounding, bool *holds);

/* Whether y is inside each curved cone by more than the rounding of a double. */
lmi_error point_is_robust(Arena *arena, const Problem *program, const Solution *point, bool *holds);

/* The largest error in A(X) = b over that equation's own terms: in any equation, and in one with a cost that
 * is not lost in the rounding of the others. */
typedef struct {
    double any, with_cost;
} Stationarity;

lmi_error stationarity_of(Arena *arena, const Problem *program, const Solution *solution, Stationarity *out);

/* Whether some number in it may have been rounded (number_is_rounded). */
bool program_is_rounded(const Problem *program);

#endif
