/* The methods, as rows of a table. */
#ifndef LMI_SOLVE_METHODS_H
#define LMI_SOLVE_METHODS_H

#include "src/lowrank/lowrank.h"
#include "src/solve/plan.h"
#include "src/solve/run.h"

#define FINE_TOLERANCE 1e-7
#define COARSE_TOLERANCE 1e-4

/* Double-double is needed where the digits go slowly. */
#define QUAD_TOLERANCE 1e-20

/* One task, with the plans that were made for it. */
typedef struct {
    Run *run;
    const Task *task;
    Problem problem; /* the task's, which is expanded for a method that needs that */
    Arena *arena;
    AdmmPlan admm;
    IpmPlan ipm;
    LowRankPlan lowrank;
    Arena *lowrank_arena;
    LowRank *lowrank_solver; /* from its first run until it is ended */
} Attempt;

typedef struct {
    double setup_seconds, iteration_seconds, bytes;
} Cost;

typedef struct {
    Method method;
    double tolerance;                       /* unless the user gives one */
    double (*iterations)(double tolerance); /* about */
    /* Need not finish a plan whose iterations would surely take longer than `patience` each. */
    lmi_error (*plan)(Attempt *attempt, double patience, Cost *cost);
    lmi_error (*run)(Attempt *attempt, Index most_iterations);
} MethodRow;

const MethodRow *method_row(Method method);

double seconds_of(const MethodRow *row, Cost cost, double tolerance);
bool fits(Cost cost);

/* Takes the last offer of the low-rank method, if that has run, and frees it. */
lmi_error end_lowrank(Attempt *attempt);

/* Fails if the method would not fit in memory. */
lmi_error run_row(Attempt *attempt, const MethodRow *row, Cost cost, Index most_iterations);

#endif
