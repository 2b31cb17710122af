/* The point and the multipliers that are reported with `optimal`. */
#ifndef LMI_SOLVE_APPROXIMATION_H
#define LMI_SOLVE_APPROXIMATION_H

#include "src/solve/search.h"

/* A point that a method has offered for the optimum. */
typedef struct {
    const Formulation *f;
    const Solution *standard;
    Solution scaled;
    Solution
        restored; /* its y on the input program, if the judge has found that feasible; else without blocks */

    /* Set by assess_iterate. */
    Solution on_program, point; /* on the formulation's program, and on the input */
    Residuals residuals;
    double value, value_error; /* of b'y */
    bool is_accurate;          /* it keeps the promise of `optimal` by its own estimate */
    bool is_last;              /* the method has ended, and this was its best */
} Iterate;

/* Takes the best feasible point and the best bound, if they are nearer to the aim than the solution so far.
 */
lmi_error consider_bounds_as_solution(Arena *scratch, Search *search, const Iterate *iterate);

/* Also keeps it as the search's iterate and guide, if it is the best of its run. */
lmi_error assess_iterate(Arena *scratch, Search *search, Iterate *iterate);

/* Takes the iterate, once it is moved far enough towards the centre to meet each constraint. */
lmi_error consider_iterate_as_solution(Arena *scratch, Search *search, const Iterate *iterate);

/* How far apart the bounds may be, to lie within the tolerance of each other. It is in the units of the
 * objective, without its logarithm. */
double allowed_gap(Search *search, double objective);

/* Whether the solution is optimal, and as accurate as the tolerance asks. */
bool solution_meets_aim(Search *search);

/* The same by its own estimate alone. */
bool estimate_meets_aim(Search *search);

#endif
