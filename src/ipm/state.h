/* The iterate of the interior-point method, and its Newton direction. */
#ifndef LMI_IPM_STATE_H
#define LMI_IPM_STATE_H

#include "src/ipm/cone.h"
#include "src/ipm/ipm.h"

/* A solution of the Newton system for one right side; of dx only the free entries are used. */
typedef struct {
    Real *dy, *dx;
} Column;

typedef struct Kyp Kyp;

struct Ipm {
    Arena *arena;
    const Problem *problem;
    Index m, entries;
    IpmCone *cones;
    Index barrier_count; /* the free cones come after these */
    Index degree, root_rows, largest_order;
    ConeWork work;
    Element *elements; /* of each of the problem's cones */
    Kyp *kyp;          /* while it stands in for the next */
    Schur *schur;
    bool uses_root;

    Real *x, *y, *z, tau, kappa, mu;
    Real *dx, *dy, *dz, dtau, dkappa;
    Real *aim;

    Real *primal_residual; /* tau b - A(X) */
    Real *dual_residual;   /* tau C - A*(y) - Z */
    Real primal_value, dual_value;
    Real *b, *c;
    double b_norm, c_norm;

    /* What both directions of an iteration share. */
    Real *scaled_residual; /* H(dual_residual) */
    Column for_tau;
    Real *gap_row, gap_pivot;
    bool has_tau_column; /* until then, `for_tau` holds its right side */

    double accuracy; /* the error that a direction may leave in A(X) = tau b, whatever the residual */
    bool inexact;    /* the last direction left more */
    Real *on_entries, *spare, *on_rows;
    Column correction;
};

/* Visits the cones that have a barrier. A stop ends it early, so a context_check must follow. */
#define FOR_CONES_UNTIL_STOP(c, ipm)                                         \
    for (IpmCone *c = (ipm)->cones; /* NOLINT(bugprone-macro-parentheses) */ \
         (c) < (ipm)->cones + (ipm)->barrier_count && context_check((ipm)->work.context) == LMI_OK; (c)++)

lmi_error ipm_new(Arena *arena, const Problem *problem, Team *team, Ipm **out);

/* Goes on with the Schur complement, if its factorization takes no longer than this and fits in memory. */
lmi_error ipm_give_up_structure(Ipm *ipm, double seconds);

IpmCost ipm_cost(const Ipm *ipm);
lmi_error ipm_last_point(Arena *arena, const Ipm *ipm, IpmPoint *out);
lmi_error ipm_allocate(Ipm *ipm);
void ipm_start(Ipm *ipm, const double *y);

/* Moves the first iterate towards the last solution, unless the data have changed too much for that. */
lmi_error ipm_resume(Ipm *ipm, const IpmPoint *last, bool *resumed);

/* BLAS threads pay only on matrices of some size. */
void ipm_use_threads_for(const Ipm *ipm, Index order);

void newton_residuals(Ipm *ipm);
Residuals relative_residuals(const Ipm *ipm);
double relative_complementarity(const Ipm *ipm);

/* Forms and factors the Newton system. */
lmi_error newton_prepare(Ipm *ipm, bool *prepared);

typedef struct {
    double sigma;   /* the central point of sigma × mu */
    bool corrector; /* it needs the predictor's direction */
    /* The step is to remove that side's residual whole, and then leaves tau alone. */
    bool restores_primal, restores_dual;
} Target;

lmi_error newton_direction(Ipm *ipm, Target target);

#endif
