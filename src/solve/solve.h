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

typedef struct {
    lmi_status status;
    const char *note; /* a sentence on what was seen and what to try, or NULL */
    double objective; /* the user's; NaN if there is none */

    /* Always set, on the input's own cones. For `infeasible` the multipliers are the certificate. */
    Solution point;
    bool *conflict;      /* for `infeasible`: whether the certificate uses each cone; else NULL */
    double margin_bound; /* what the best ray proves of a program that has no point; else NaN */
    double *direction;   /* for `unbounded` on the dual side: a y that improves the objective; else NULL */
    bool is_centred; /* the point is the one that `within` asks for, and the multipliers are the optimum's */

    /* The standard form that was judged, and the point on it. */
    Problem standard;
    Solution standard_point;
    bool is_rebalanced; /* that form is scaled otherwise than standard_form_of scales it */
    Residuals residuals;
    double tolerance;

    Method method;
    const char *reason; /* why that method ran, or NULL */
    Form form;
    Index iterations;
    CliqueSizes cliques;
    double setup_seconds, solve_seconds;
} Outcome;

/* Lets a solve profit from earlier ones on the same pattern, when it is set in their options. */
typedef struct Reuse Reuse;
lmi_error reuse_new(Arena *arena, Reuse **out);

/* The model's own word on a solution of its program. */
typedef struct {
    /* Whether every strict inequality holds at a point. */
    lmi_error (*holds)(Arena *arena, void *model, const Solution *point, bool *holds);
    void *model;

    /* Why a ray is not to be believed, or NULL. `conflict` is the outcome's. The function may be NULL too. */
    lmi_error (*doubts)(Arena *arena, void *model, const bool *conflict, const char **doubt);
} ModelCheck;

/* `started` is the clock_seconds() from which the time limit counts. `check` may be NULL. */
lmi_error solve_program(Arena *arena, const Program *program, const ModelCheck *check, const Options *options,
                        double started, Outcome *outcome);
lmi_error solve_standard(Arena *arena, const Problem *problem, const Options *options, double started,
                         Outcome *outcome);

/* The standard form that solve_program would solve, with strict cones taken as closed ones. */
lmi_error standard_form_of(Arena *arena, const Program *program, const Options *options, Problem *out);

#endif
