/* The one place where a status is decided. It knows nothing of methods, of scaling or of what a model means.
 */
#ifndef LMI_JUDGE_VERDICT_H
#define LMI_JUDGE_VERDICT_H

#include "src/judge/examine.h"
#include "src/sdp/program.h"

/* The point that would be reported with `optimal`. It meets each constraint within the tolerance. */
typedef struct {
    bool exists;
    Quad value;         /* b'y, or what the model's own functions make of it */
    double residual;    /* the worst of the three in residuals.h */
    double value_error; /* a first-order estimate, in the same units */
} Approximation;

/* Findings on the user's program, or on one that is equivalent. Values are those of its b'y, which it
 * maximizes. */
typedef struct {
    const Program *program;
    double tolerance;
    double unit; /* of the user's objective; a value far below it counts as zero */

    Finding point, bound;             /* the best y, and the best X */
    Finding infeasibility, direction; /* the rays of X and of y */
    /* The direction is one of a facial reduction of the multipliers. That shows only that there are none,
     * which makes the program unbounded if it has an interior. */
    bool direction_needs_interior;
    bool has_interior;

    Approximation solution;
    bool admits_estimate; /* a bound is beyond what can be afforded */
} Evidence;

/* LMI_INACCURATE if the evidence keeps none of the four promises. */
lmi_status judge(const Evidence *evidence);

/* The error of a value over what the tolerance asks for, and over what is promised. The second is no larger.
 */
double error_over_aim(const Evidence *evidence, Quad value, double error);
double error_over_promise(const Evidence *evidence, Quad value, double error);

/* The most by which a value can differ from the optimum; infinite unless both sides were shown. */
double proved_error(const Evidence *evidence, Quad value);

/* The user's objective at a value of b'y, and back. */
Quad user_value(const Program *program, Quad value);
double program_value(const Program *program, double user);

/* The change of b'y, at this value, that changes the user's objective by its own size. */
double objective_size(const Program *program, Quad value);

#endif
