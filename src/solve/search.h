/* The search for a verdict on one problem, and what it has found so far. */
#ifndef LMI_SOLVE_SEARCH_H
#define LMI_SOLVE_SEARCH_H

#include "src/solve/kept.h"
#include "src/solve/path.h"
#include "src/solve/run.h"

enum { APPROACH_DIGITS = 16 };

/* The size of the latest point whose residual had each number of zeros after the decimal point, or 0. */
typedef struct {
    double distance[APPROACH_DIGITS];
    int most_digits;
    bool is_violated; /* the latest point violates a constraint by more than rounding */
} Approach;

typedef struct {
    Run *run;
    Path path;
    const ModelCheck *check;

    /* On the judged problem. A score of at most 1 keeps the promise of `feasible`, or of `optimal`. */
    Kept feasible, optimum;
    Approach approach; /* to a feasible point, without strict cones */
    double *centre;    /* the balanced program's unknowns at a strictly feasible point, or NULL */

    /* On the balanced problem, scored by their bounds. They speak of its dual side. */
    Kept infeasible, unbounded;
    bool seeks_no_ray;
    Index sharpened_at; /* the iteration at which sharpen_ray was last tried */

    double *latest;   /* the unknowns of the margin problem's last point, or NULL */
    bool starts_cold; /* the standard form is not started from the centre */
} Search;

/* Solves the margin problem of `program`, which is the balanced one, perhaps with more cones or stricter
 * ones. It stops at a point whose margin is the fraction `enough` of the best, or at a certificate. */
lmi_error search_interior(Search *search, const Problem *program, double enough);

/* Solves the standard form. With a centre, each point is first mixed with it until it is strictly feasible.
 */
lmi_error search_optimum(Search *search);

/* Solves the standard form without its objective. */
lmi_error search_feasible(Search *search);

/* All the searches that a program needs, in their order. */
lmi_error search_program(Search *search, bool has_objective);

/* Seeks the optimum; and a feasible point too, if there is a ray along which the objective improves. */
lmi_error search_bounded(Search *search);

/* The certificates, as the user's side of the problem sees them. */
const Kept *ray_of_infeasibility(const Search *search);
const Kept *ray_of_unboundedness(const Search *search);

/* Whether the unknowns y meet the strict cones of `program`, and of the balanced program in its first
 * coordinates. */
lmi_error meets_strict_cones(Arena *scratch, const Search *search, const Problem *program, double *y,
                             bool *holds);

/* Whether they do so on the model's own expressions. */
lmi_error confirm_strict(Arena *scratch, const Search *search, const Solution *judged_point, bool *holds);

/* Whether a point keeps the promise of `feasible`. */
bool search_has_feasible_point(const Search *search);

/* The same, or with an objective the promise of `optimal`. */
bool search_has_answer(const Search *search, bool has_objective);

/* Whether a certificate has been found. */
bool search_has_ray(const Search *search);

typedef enum { RAY_OF_X, RAY_OF_Y } RayPart;

/* Keeps what that part of a solution of the balanced problem proves, and says whether that settles the
 * matter. */
lmi_error consider_ray(Arena *scratch, Search *search, const Solution *ray, RayPart part, bool *settled);

#endif
