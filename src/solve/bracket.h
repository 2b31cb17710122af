/* Which value a bisection tries next. Larger values are better and harder to meet; to minimize, negate them.
 */
#ifndef LMI_SOLVE_BRACKET_H
#define LMI_SOLVE_BRACKET_H

#include <stdbool.h>

typedef enum {
    TRIAL_FEASIBLE,
    TRIAL_INFEASIBLE,
    TRIAL_UNDECIDED,
    TRIAL_TOO_LOW /* the conflict asks for a larger one */
} Trial;

typedef struct {
    double low, high; /* the values that may be tried; they may be infinite */
    double sign;      /* the user's values are these times this */
    double tolerance; /* on the relative width */

    double feasible;     /* the best value shown feasible, or -INFINITY */
    double infeasible;   /* the least above it that was shown infeasible, or INFINITY */
    double undecided[2]; /* the least and the largest value between those two that was undecided, or NaN */
    int trials, undecided_count;
    int scanned; /* values tried above `infeasible` after all below it had failed */
} Bracket;

Bracket bracket_start(double low, double high, double sign, double tolerance);

/* NaN when no further trial is of use. */
double bracket_next(const Bracket *bracket);
void bracket_record(Bracket *bracket, double value, Trial trial);

/* The optimum is no larger than this. */
double bracket_top(const Bracket *bracket);

/* Whether `feasible` is the optimum, within the tolerance. */
bool bracket_is_closed(const Bracket *bracket);

/* Whether every trial failed, down to the easiest value. */
bool bracket_is_empty(const Bracket *bracket);

#endif
