/* The iterate of the interior-point method, and its Newton direction. */
#ifndef LMI_IPM_STATE_H
#define LMI_IPM_STATE_H

#include "src/ipm/cone.h"
#include "src/ipm/ipm.h"

/* A solution of the Newton system for one right side; of dx only the free entries are used. */
typedef struct {
    double *dy, *dx;
} Column;

struct Ipm {
    Arena *arena;
    const Problem *problem;
    Index m, entries;
    IpmCone *cones;
    Index barrier_count; /* the free cones come after these */
    Index degree, root_rows, largest_order;
    ConeWork work;
    Schur *schur;
    bool uses_root;

    double *x, *y, *z, tau, kappa, mu;
    double *dx, *dy, *dz, dtau, dkappa;
    double *aim;

    double *primal_residual; /* tau b - A(X) */
    double *dual_residual;   /* tau C - A*(y) - Z */
    double primal_value, dual_value;
    double b_norm, c_norm;

    /* What both directions of an iteration share. */
    double *scaled_residual; /* H(dual_residual) */
    Column for_tau;
    double *gap_row, gap_pivot;

    double accuracy; /* the error that a direction may leave in A(X) = tau b, whatever the residual */
    bool inexact;    /* the last direction left more */
    double *on_entries, *spare, *on_rows;
    Column correction;
};

/* Visits the cones that have a barrier. A stop ends it early, so a context_check must follow. */
#define FOR_CONES_UNTIL_STOP(c, ipm)                                         \
    for (IpmCone *c = (ipm)->cones; /* NOLINT(bugprone-macro-parentheses) */ \
         (c) < (ipm)->cones + (ipm)->barrier_count && context_check((ipm)->work.context) == LMI_OK; (c)++)

lmi_error ipm_allocate(Ipm *ipm);
void ipm_start(Ipm *ipm, const double *y);

/* Moves the first iterate towards the last solution, unless the data have changed too much for that. */
lmi_error ipm_resume(Ipm *ipm, const IpmPoint *last, bool *resumed);

/* BLAS threads pay only on matrices of some size. */
void ipm_use_threads_for(const Ipm *ipm, Index order);

void newton_residuals(Ipm *ipm);
Residuals relative_residuals(const Ipm *ipm);

/* Forms and factors the Newton system. */
lmi_error newton_prepare(Ipm *ipm, bool *prepared);

/* The direction towards the central point of sigma × mu. The corrector needs the predictor's direction. */
lmi_error newton_direction(Ipm *ipm, double sigma, bool corrector);

#endif
