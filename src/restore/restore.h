/* Moves one side of an approximate solution onto its equations, to the digits of double-double. It promises
 * nothing: the judge says whether the result holds. */
#ifndef LMI_RESTORE_RESTORE_H
#define LMI_RESTORE_RESTORE_H

#include "src/restore/jacobian.h"

typedef struct {
    Shape shape;
    Solver solver;
    bool is_uniform;     /* all unknowns move alike, and not each by its own room in the cones */
    double most_seconds; /* for one factorization, as predicted */
    double enough;       /* an error at which it may end; 0 for the digits of double-double */
    double most_spread;  /* as in System */
} Restoration;

typedef struct {
    Solution solution;
    double error;     /* the weighted norm of what is left; infinite if nothing was done */
    double last_step; /* relative to the size of the solution: about its distance from an exact one */
    bool has_factor;  /* the equations were not linear */
    bool has_equations;
    bool lacks_gap; /* these three as in System */
    double spread, least_share;
    double seconds;  /* as predicted */
    bool has_slacks; /* SOLVE_BY_SLACKS found some */
} Restored;

lmi_error restore(Arena *arena, const Spectrum *spectrum, Restoration how, Restored *out);

#endif
