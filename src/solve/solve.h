/* From a program or a standard form to a judged answer. */
#ifndef LMI_SOLVE_SOLVE_H
#define LMI_SOLVE_SOLVE_H

#include "src/base/options.h"
#include "src/sdp/program.h"
#include "src/sdp/residuals.h"
#include "src/sdp/solution.h"

typedef struct {
    Index count, largest, smallest;
} CliqueSizes;

enum { MOST_RUNGS = 6 };

typedef struct {
    Method method;
    const char *reason; /* why that method ran, or NULL */
    double tolerance;
    Index iterations;
    CliqueSizes cliques;
    Index rank;   /* the columns of the low-rank method; else 0 */
    Index degree; /* of the certificates of a `for all`; else 0 */
    double setup_seconds, solve_seconds;
    const char *rungs[MOST_RUNGS]; /* the names of those that were climbed, each once, and then NULL */
} Statistics;

Index statistics_rung_count(const Statistics *statistics);
void statistics_add_rung(Statistics *statistics, const char *name);

typedef struct {
    lmi_status status;
    const char *note; /* a sentence on what was seen and what to try, or NULL */
    /* The user's value at the point, and bounds on the optimum where both were shown. Else NaN. */
    double objective, lower_bound, upper_bound;
    double objective_unit; /* as in the judge's Evidence */

    /* Always set, on the input's own cones. For `infeasible` the multipliers are the certificate. */
    Solution point;
    bool is_sampled;        /* a matrix behind the bounds was checked by sampling, and not by its factor */
    bool point_is_feasible; /* within the tolerance, in a program that is known to be feasible */
    bool is_centred;        /* it is the one that `within` asks for, and the multipliers are the optimum's */
    /* The optimum was found on a face of the cones, where the dual problem of the whole need not reach it. */
    bool is_on_face;
    bool *conflict;      /* for `infeasible`: whether the certificate uses each cone; else NULL */
    double margin_bound; /* for `infeasible`: what the certificate may owe to the rounding of the data */
    double *direction;   /* for `unbounded` on the dual side: a y that improves the objective, or NULL */

    /* The answer on the problem of standard_form_of; without blocks if it was found on another. */
    Solution exported;

    Residuals residuals;
    Form form;
    Statistics statistics;
} Outcome;

/* Lets a solve profit from earlier ones on the same pattern, when it is set in their options. */
typedef struct Reuse Reuse;
lmi_error reuse_new(Arena *arena, Reuse **out);

/* The model's own word on a solution of its program. */
typedef struct {
    /* Whether every strict inequality holds at a point. */
    lmi_error (*holds)(Arena *arena, void *model, const Solution *point, bool *holds);
    void *model;

} ModelCheck;

/* `started` is the clock_seconds() from which the time limit counts. `check` may be NULL. */
lmi_error solve_program(Arena *arena, const Program *program, const ModelCheck *check, const Options *options,
                        double started, Outcome *outcome);
lmi_error solve_standard(Arena *arena, const Problem *problem, const Options *options, double started,
                         Outcome *outcome);

/* The standard form that solve_program would solve, with strict cones taken as closed ones. */
lmi_error standard_form_of(Arena *arena, const Program *program, const Options *options, Problem *out);

#endif
