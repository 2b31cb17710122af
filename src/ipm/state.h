/* The iterate of the interior-point method, and its Newton direction. */
#ifndef LMI_IPM_STATE_H
#define LMI_IPM_STATE_H

#include "src/ipm/cone.h"
#include "src/ipm/ipm.h"

/* A solution of the Newton system for one right side; of dx only the free entries are used. */
typedef struct {
    Real *dy, *dx;
} Column;

/* What more digits are wanted for: to meet the tolerance, to gain its last digit, or to go beyond it. */
typedef enum { NEED_RESCUE, NEED_LAST_DIGIT, NEED_POLISH } Need;

/* One way to solve the Newton system of schur.h. */
typedef struct {
    IpmCost (*cost)(const Ipm *ipm); /* without the cones' own work */
    lmi_error (*allocate)(Ipm *ipm);

    /* May be NULL. Sets y, and `slack` to a Z beside it, from about this size. Returns the size of that Z, or
     * 0 if it knows no better start than the usual one. */
    double (*start)(Ipm *ipm, double size, Real *slack);

    lmi_error (*factor)(Ipm *ipm, bool *factored);

    /* In place. An iteration may leave an error e with e'M e below `energy`. */
    lmi_error (*solve)(Ipm *ipm, double energy, Column column);

    /* Adds to the direction what makes up the error in `correction`, which it overwrites. */
    lmi_error (*correct)(Ipm *ipm);

    /* May be NULL. Hands over to a system that keeps more digits, if that is worth its cost. */
    lmi_error (*give_way)(Ipm *ipm, Need need);

    bool is_iterative, refines_predictor;
} NewtonSystem;

struct Ipm {
    Arena *arena;
    const Problem *problem;
    Index m, entries;
    IpmCone *cones;
    Index barrier_count; /* the free cones come after these */
    Index degree, root_rows, largest_order;
    ConeWork work;
    Element *elements; /* of each of the problem's cones */
    const NewtonSystem *system;
    void *own; /* the system's */
    Schur *schur;
    bool has_stalled; /* an iteration gave out, since the last factorization */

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
    Real *moved_rows;      /* A(X + H(dual_residual)) */
    Column for_tau;
    Real *gap_row, gap_pivot;
    bool has_tau_column; /* until then, `for_tau` holds its right side */

    double accuracy; /* the error that a direction may leave in A(X) = tau b, whatever the residual */
    double excess;   /* of the direction's error over what is allowed */
    Real *on_entries, *spare, *on_rows;
    Column correction;
};

/* Visits the cones that have a barrier. A stop ends it early, so a context_check must follow. */
#define FOR_CONES_UNTIL_STOP(c, ipm)                                         \
    for (IpmCone *c = (ipm)->cones; /* NOLINT(bugprone-macro-parentheses) */ \
         (c) < (ipm)->cones + (ipm)->barrier_count && context_check((ipm)->work.context) == LMI_OK; (c)++)

lmi_error ipm_new(Arena *arena, const Problem *problem, Team *team, Ipm **out);

/* Leaves the system to be chosen. */
lmi_error ipm_analyze_cones(Arena *arena, const Problem *problem, Team *team, Ipm **out);

/* The system that fits every problem, and the parts of it that others use. */
extern const NewtonSystem schur_system;
lmi_error schur_system_choose(Ipm *ipm);
lmi_error assemble_schur(Ipm *ipm); /* from the cones that have no products */
lmi_error correct_by_solving(Ipm *ipm);
lmi_error give_way_to_root(Ipm *ipm, Need need);

/* About the seconds of assembling M from dense coefficients, before those are analyzed. */
double ipm_terms_seconds(const Ipm *ipm);

/* target = factor × source, on the free entries only. */
void set_free_entries(const Ipm *ipm, Real factor, const Real *source, Real *target);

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
