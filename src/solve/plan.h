/* What each method would do with a standard form, and what that is predicted to cost. */
#ifndef LMI_SOLVE_PLAN_H
#define LMI_SOLVE_PLAN_H

#include "src/admm/admm.h"
#include "src/ipm/ipm.h"
#include "src/sdp/reduction.h"
#include "src/solve/solve.h"

typedef struct {
    const CliqueTree *trees; /* of each cone */
    const AdmmPoint *start;  /* or NULL */
    CliqueSizes cliques;
    double setup_seconds, iteration_seconds, bytes;
} AdmmPlan;

typedef struct {
    const Reduction *given, *converted; /* the same link, unless cliques were converted */
    const IpmMethod *method;
    Ipm *ipm;
    CliqueSizes cliques;
    IpmCost cost;
} IpmPlan;

lmi_error plan_admm(Arena *arena, const Problem *problem, const Options *options, AdmmPlan *out);

/* A plan that uses the structure of Lyapunov inequalities. It has no `ipm` unless the problem has one. */
lmi_error plan_structured(Arena *arena, const Problem *problem, Team *team, bool may_iterate, IpmPlan *out);

/* Converts cliques where that is predicted to pay. A plan whose iterations would surely take longer than
 * `patience` seconds is not worked out: it has no `ipm`, and its cost is a lower bound. */
lmi_error plan_ipm(Arena *arena, const Problem *problem, const Options *options, const IpmMethod *method,
                   Team *team, double patience, IpmPlan *out);

#endif
