/* What all the solves behind one answer share: options, threads, limits and statistics. */
#ifndef LMI_SOLVE_RUN_H
#define LMI_SOLVE_RUN_H

#include "src/base/team.h"
#include "src/sdp/monitor.h"
#include "src/solve/solve.h"

typedef struct {
    Arena *arena; /* holds the outcome */
    Arena *work;  /* ends with the run */
    const Options *options;
    const Program *program; /* NULL for a standard form */
    Method method;          /* at first the options' */
    Team *team;
    Monitor monitor;
    Outcome *outcome;
    double ray_goal; /* the method that is running can bring a certificate's bound down to this */
} Run;

/* One standard form to solve, and who judges its points. */
typedef struct {
    const Problem *problem;
    const char *stage;
    bool eager; /* as in Monitor */
    Judge judge;
    bool (*is_settled)(const void *judge_data); /* what it has is an answer, though short of its aim */
    void *judge_data;
    const double *start; /* unknowns y to start from, or NULL */
    bool has_optimum;    /* that is known beforehand */
    bool resumes;        /* the interior-point method starts near the last such task's solution */
} Task;

lmi_error run_start(Arena *arena, const Options *options, double started, Outcome *outcome, Run *run);
void run_finish(Run *run);

/* Whether a limit has ended the run. */
bool run_is_stopped(const Run *run);

/* Fills in the outcome of a run that needed no method. */
void run_without_solver(Run *run, const char *reason);

/* Runs one method or several on the task, until its judge accepts a point or they have no more to offer.
 * The first task also sets the outcome's tolerance, if the user gave none. A stop during the set-up ends the
 * task without any offer. */
lmi_error run_task(Run *run, const Task *task);

#endif
