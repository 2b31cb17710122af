/* The search for a verdict on one program: the evidence so far, and the solutions behind it. */
#ifndef LMI_SOLVE_SEARCH_H
#define LMI_SOLVE_SEARCH_H

#include "src/judge/verdict.h"
#include "src/solve/certify.h"
#include "src/solve/run.h"

/* A copy of a solution, and the link whose problem it belongs to. */
typedef struct {
    Arena *arena; /* NULL while there is none */
    Arena *store; /* the shared arena that it is in */
    const Reduction *link;
    Solution solution;
} Witness;

lmi_error witness_set(Arena *arena, Witness *witness, const Reduction *link, const Solution *solution);

/* A point on the input program, with multipliers on a face of it. */
typedef struct {
    Witness point, multipliers;
    Residuals residuals;
    Statistics statistics; /* when it was found */
} Pair;

typedef struct {
    Run *run;
    const ModelCheck *check; /* or NULL */
    bool is_model;
    Formulation first;
    /* The smallest face that is known to hold the feasible points; and after it, the same for the
     * multipliers. */
    const Reduction *face, *relaxation;
    Evidence evidence;

    /* Behind the evidence. Points and rays are on the input program. */
    Witness point, bound, infeasibility, direction;
    Pair solution;
    bool solution_is_stationary; /* the multipliers account for every cost */
    Witness centre;              /* the first feasible point, which lies deepest in the cones */
    bool has_room;               /* some point is inside every inequality, the scalar ones too */
    bool is_fragile; /* the point to report loses a strict inequality when it is rounded to doubles */

    Pair iterate; /* the best that a method has offered, whatever the judge says of it */
    double iterate_error, iterate_value_error;
    double ray_errors[2]; /* the least so far, by side */
    Witness guide;        /* where to centre the next formulation */
    Witness exported;     /* the answer on the first standard form, if it was found there */

    bool has_rounded_data;
    /* A ray that needs most of the allowance for rounding may stand beside a point that needs none. So until
     * the ladder ends, it waits here, with its multipliers in `infeasibility`. */
    bool defers_doubtful_ray;
    Finding doubtful_ray;
    bool admits_fragile; /* double has had its chance to find a point that survives rounding */
    double centring;     /* the share of the best margin at which a feasible point is good enough */
    bool needs_centring; /* even where each step towards that is dear */
    bool has_recentred;
    bool seeks_no_ray;
    bool is_part; /* of another search, and so not to be cut down itself */
    Method method;
    double budget; /* as in Task */
} Search;

/* The tolerance is that of the run, once it has one. */
lmi_error search_start(Run *run, const Program *program, bool is_model, const ModelCheck *check,
                       Search *search);

lmi_status search_status(Search *search);

/* Whether there is neither a verdict nor a stop. */
bool search_is_open(Search *search);

/* Whether double-double would be too slow for a program whose iterations were planned last. */
bool is_beyond_quad(const Search *search, double seconds);

/* A file's coefficients were each rounded on their own. Where that has opened a crack, the file as it stands
 * has a better optimum far out in it, which is none of the problem that was meant. So there, once the
 * solution is accurate by its own estimate, a clearly better value must come from a point that no such
 * rounding makes infeasible. */
bool is_rounded_file(const Search *search);
bool needs_robust_point(const Search *search, Quad value);

/* What certify is to try for that claim. */
Request search_request(const Search *search, Side side, Offer offer, Effort effort);

/* Each restores a solution of the formulation's scaled program, and keeps what the judge finds if that is the
 * best so far. `sensitivity` is what the value could gain from a relative error of 1 in the data. `point`
 * gets the point on the input program, or no blocks if it does not hold. */
lmi_error consider_point(Arena *scratch, Search *search, const Formulation *f, const Solution *rough,
                         Effort effort, double sensitivity, Solution *point);
lmi_error consider_bound(Arena *scratch, Search *search, const Formulation *f, const Solution *rough,
                         Effort effort, double sensitivity);

/* Keeps a ray that proves the other side infeasible. */
lmi_error record_ray(Arena *scratch, Search *search, const Reduction *link, Side side, const Solution *ray,
                     Finding finding);

/* Whether a point of the input program meets its closed constraints within the tolerance, and its strict ones
 * after it is rounded to doubles, on the model's own expressions too. */
lmi_error survives_rounding(Arena *scratch, const Search *search, const Solution *point, double tolerance,
                            bool *holds);

/* Keeps a pair. `point` is on the input program. */
lmi_error pair_set(Search *search, Pair *pair, const Solution *point, const Reduction *link,
                   const Solution *multipliers, Residuals residuals);

/* Notes the standard form's solution behind the latest answer. */
lmi_error record_exported(Search *search, const Formulation *f, const Solution *standard);

#endif
