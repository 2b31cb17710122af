/* What all the solves behind one answer share: options, threads, limits and statistics. */
#ifndef LMI_SOLVE_RUN_H
#define LMI_SOLVE_RUN_H

#include "src/base/team.h"
#include "src/ipm/ipm.h"
#include "src/solve/solve.h"

typedef struct {
    Arena *work; /* ends with the run */
    Options options;
    Team *team;
    Monitor monitor;
    Statistics statistics;
    /* Predictions, in seconds. Budgets use these and not the clock, so that a run can be repeated. */
    double spent;
    IpmCost ipm;      /* of an iteration in double, on the latest task; 0 if none was planned */
    bool needs_schur; /* which keeps more digits than an iterative step */
} Run;

/* One standard form to solve, and who receives its points. */
typedef struct {
    const Problem *problem;
    const char *stage;
    Method method;
    bool is_quad;
    bool eager; /* as in Monitor */
    Receiver receive;
    double (*allowance)(void *data,
                        double objective); /* as in Monitor; without it there is no low-rank method */
    void *receiver_data;
    const double *start;  /* unknowns y to start from, or NULL */
    bool needs_structure; /* it is not begun if that would take a Schur complement, or ADMM */
    bool has_optimum;     /* that is known beforehand */
    bool resumes;         /* the interior-point method starts near the last such task's solution */
    double budget;        /* it is not begun if that would bring `spent` above this */
} Task;

lmi_error run_start(Arena *arena, const Options *options, double started, Run *run);
void run_finish(Run *run);

/* A run for a question on the side. Its statistics, and its limit on iterations, are its own. */
Run run_branch(const Run *run, Arena *work);
void run_join(Run *run, const Run *branch);

/* Whether a limit has ended the run. */
bool run_is_stopped(const Run *run);

/* Gives the run a tolerance if it has none yet, as if the interior-point method had been chosen. */
void run_default_tolerance(Run *run);

/* Runs one method or more on the task, until a point is accepted or they have no more to offer. The first
 * task also sets the tolerance, if the user gave none. A stop during the set-up ends the task without any
 * offer.
 */
lmi_error run_task(Run *run, const Task *task, bool *is_affordable);

/* The predicted time of a whole solve, from that of one iteration in double. */
double ipm_solve_seconds(double iteration, double tolerance, bool is_quad);

#endif
