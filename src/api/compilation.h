/* A model with its parameters as they were at one time. Results share it, so it outlives later changes. */
#ifndef LMI_API_COMPILATION_H
#define LMI_API_COMPILATION_H

#include "src/api/handle.h"
#include "src/prepare/quadrature.h"
#include "src/sdp/reduction.h"
#include "src/solve/solve.h"

struct Compilation {
    Arena *arena;
    Index holders;
    double seconds; /* that no result has counted yet */
    Source source;

    const Problem *problem; /* the program's, or a standard-form file's */
    ModelSummary summary;   /* of a standard-form file: a constraint for each block */
    Model *model;           /* NULL for a standard-form file, as is the next */
    const Program *program;
    Index unknowns;
    struct Exchange
        *exchange; /* of a copy that holds each `for all` at points and is infeasible; else NULL */

    /* Of a standard-form file: its own problem, and the way from there to `problem`. They differ for CBF. */
    const Reduction *stated, *lowered;
    const ProblemFile *file; /* NULL for a model */

    /* NULL without logarithms. With them, all of the above is an approximation of `exact` (approximation.h).
     */
    const Logarithms *logarithms;
    const Problem *exact;
    LogTerm *terms;
    Index term_count;
    Quadrature quadrature;
};

/* Sets the program and the problem from the model. */
lmi_error compilation_lower(Arena *arena, Compilation *compilation, bool keeps_forms);

/* Compiles and lowers, unless that has been done since the last change. Once the time is up it fails even
 * so, since inputs may be missing. */
lmi_error compilation_get(lmi_model *model, Compilation **out);

/* The same, but long quadratic forms stay whole if the options allow the low-rank method. */
lmi_error compilation_for_solve(lmi_model *model, Compilation **out);

/* The model with its bisection variable at a trial value. It lives at least as long as the arena. */
lmi_error compilation_of_trial(Arena *arena, lmi_model *model, double trial, Compilation **out);

/* The same with the value that a given point has for that variable, if there is one and it is finite. */
lmi_error compilation_at_point(Arena *arena, lmi_model *model, const Dataset *point, Compilation **out);

/* Marks the model as changed. */
void compilation_forget(lmi_model *model);

/* Keeps the compilation alive as long as the arena. */
lmi_error compilation_hold(Arena *arena, Compilation *compilation);

/* Runs the solver, with a time limit that counts from `started`. The outcome lives in the arena. */
lmi_error compilation_solve(Arena *arena, const Compilation *compilation, const Options *options,
                            double started, Outcome *out);

/* The problem that `export` writes. */
lmi_error compilation_standard_form(Arena *arena, const Compilation *compilation, const Options *options,
                                    Problem *out);

#endif
