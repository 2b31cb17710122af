/* The Newton direction. With eta = 1 - sigma, and r_p and r_d the residuals, it solves
 *
 *     A(dX) - b dtau = eta r_p,    A*(dy) + dZ - C dtau = eta r_d,    dX + H(dZ) = R,
 *
 * and their like for kappa. H(C) would be huge and cancel, so C is replaced by (A*(y) + Z + r_d) / tau, and
 * H(Z) = X. With delta = dtau / tau and dy = u + delta y, that gives
 *
 *     dZ = (eta + delta) r_d + delta Z - A*(u),
 *     M u + F dx = eta r_p - A(R - eta H(r_d)) + delta (tau b + A(X + H(r_d))). */
#include <math.h>

#include "src/ipm/state.h"

enum { MOST_REFINEMENTS = 6 };

/* The errors that an iterative solve may leave, in the norm of M squared and over mu. */
#define PREDICTOR_ERROR 1e-1
#define CORRECTOR_ERROR 1e-3
#define TAU_ERROR 1e-4

/* A dual residual of mere rounding, and below this share of the gap, is left for a later step. */
#define LOST_RESIDUAL 1e-8

/* The eta of each residual. */
typedef struct {
    Real primal, dual;
} Shares;

void newton_residuals(Ipm *ipm)
{
    const Problem *problem = ipm->problem;
    problem_apply(problem, ipm->x, ipm->primal_residual);
    for (Index i = 0; i < ipm->m; i++)
        ipm->primal_residual[i] = ipm->tau * ipm->b[i] - ipm->primal_residual[i];
    problem_slack(problem, ipm->tau, ipm->y, ipm->dual_residual);
    vector_add(ipm->entries, -1, ipm->z, ipm->dual_residual);
    ipm->primal_value = problem_dot(problem, ipm->c, ipm->x);
    ipm->dual_value = vector_dot(ipm->m, ipm->b, ipm->y);
    ipm->mu = (problem_dot(problem, ipm->x, ipm->z) + ipm->tau * ipm->kappa) / (double)(ipm->degree + 1);
}

/* Beside which the gap is measured, times tau. */
static double size_of_values(const Ipm *ipm)
{
    return (double)ipm->tau + magnitude(ipm->primal_value) + magnitude(ipm->dual_value);
}

Residuals relative_residuals(const Ipm *ipm)
{
    double primal = (double)vector_norm(ipm->m, ipm->primal_residual);
    double dual = sqrt((double)problem_dot(ipm->problem, ipm->dual_residual, ipm->dual_residual));
    double tau = (double)ipm->tau;
    return (Residuals){primal / (tau * (1 + ipm->b_norm)), dual / (tau * (1 + ipm->c_norm)),
                       magnitude(ipm->primal_value - ipm->dual_value) / size_of_values(ipm)};
}

double relative_complementarity(const Ipm *ipm)
{
    return (double)(ipm->mu / ipm->tau) * (double)ipm->degree / size_of_values(ipm);
}

void set_free_entries(const Ipm *ipm, Real factor, const Real *source, Real *target)
{
    for (Index k = ipm->barrier_count; k < ipm->problem->cone_count; k++) {
        const Cone *cone = ipm->cones[k].cone;
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            target[e] = factor * source[e];
    }
}

static lmi_error solve(Ipm *ipm, double error, Column column)
{
    return ipm->system->solve(ipm, error * (double)ipm->mu, column);
}

/* The equation for kappa, times tau, reads  gap_row'u - r_d'dx + delta × (...) = ...;  this is its part in u
 * and dx. */
static Real gap_of(const Ipm *ipm, Column column)
{
    return vector_dot(ipm->m, ipm->gap_row, column.dy) -
           vector_dot(ipm->entries, ipm->dual_residual, column.dx);
}

lmi_error newton_prepare(Ipm *ipm, bool *prepared)
{
    const Problem *problem = ipm->problem;
    ipm->has_stalled = false;
    TRY(ipm->system->factor(ipm, prepared));
    if (!*prepared)
        return LMI_OK;
    ipm_use_threads_for(ipm, ipm->largest_order);
    bool is_feasible = ipm->barrier_count == problem->cone_count &&
                       relative_residuals(ipm).dual <=
                           fmin(LOST_RESIDUAL * relative_complementarity(ipm), 100 * REAL_EPSILON);
    if (is_feasible) {
        vector_zero(ipm->entries, ipm->dual_residual);
        vector_zero(ipm->entries, ipm->scaled_residual);
    }
    FOR_CONES_UNTIL_STOP (c, ipm)
        if (!is_feasible)
            c->kernel->apply(c, ipm->dual_residual + c->cone->first, ipm->scaled_residual + c->cone->first);
    TRY(context_check(ipm->work.context));
    Real *moved = ipm->on_entries; /* H(Z + r_d) */
    for (Index e = 0; e < ipm->entries; e++)
        moved[e] = ipm->x[e] + ipm->scaled_residual[e];
    set_free_entries(ipm, 0, ipm->x, moved);
    if (!is_feasible)
        problem_apply(problem, moved, ipm->moved_rows);
    for (Index i = 0; i < ipm->m; i++) {
        if (is_feasible)
            ipm->moved_rows[i] = ipm->tau * ipm->b[i] - ipm->primal_residual[i];
        ipm->for_tau.dy[i] = ipm->tau * ipm->b[i] + ipm->moved_rows[i];
        ipm->gap_row[i] = ipm->tau * ipm->b[i] - ipm->moved_rows[i];
    }
    set_free_entries(ipm, 1, ipm->dual_residual, ipm->for_tau.dx);
    ipm->gap_pivot = problem_dot(problem, ipm->z, moved) + problem_dot(problem, ipm->dual_residual, moved) +
                     ipm->tau * ipm->kappa;
    ipm->has_tau_column = false;
    return LMI_OK;
}

/* A step that holds tau still does without it. */
static lmi_error solve_for_tau(Ipm *ipm)
{
    TRY(solve(ipm, TAU_ERROR, ipm->for_tau));
    ipm->gap_pivot += gap_of(ipm, ipm->for_tau);
    ipm->has_tau_column = true;
    return LMI_OK;
}

/* What rounding leaves in A(X), however the Newton system is solved. */
static double rounding_of_equations(Ipm *ipm)
{
    const Sparse *a = &ipm->problem->A;
    vector_zero(ipm->m, ipm->on_rows);
    for (Index e = 0; e < a->cols; e++)
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            ipm->on_rows[a->row[p]] += magnitude(a->value[p] * ipm->x[e]);
    return REAL_EPSILON * (double)vector_norm(ipm->m, ipm->on_rows);
}

/* Sets `correction` to what the direction leaves of the primal equation and of the free cones' dual one.
 * Returns its size over what is allowed. Where y is large, a small error still moves the gap. */
static double measure_error(Ipm *ipm, Shares shares)
{
    const Problem *problem = ipm->problem;
    const Sparse *a = &problem->A;
    Column error = ipm->correction;
    problem_apply(problem, ipm->dx, error.dy);
    for (Index i = 0; i < ipm->m; i++)
        error.dy[i] = shares.primal * ipm->primal_residual[i] + ipm->b[i] * ipm->dtau - error.dy[i];
    Real free_squares = 0;
    for (Index k = ipm->barrier_count; k < problem->cone_count; k++) {
        const Cone *cone = ipm->cones[k].cone;
        for (Index e = cone->first; e < cone->first + cone->count; e++) {
            error.dx[e] = shares.dual * ipm->dual_residual[e] + ipm->c[e] * ipm->dtau;
            for (Index p = a->start[e]; p < a->start[e + 1]; p++)
                error.dx[e] -= sparse_value(a, p) * ipm->dy[a->row[p]];
            free_squares += error.dx[e] * error.dx[e];
        }
    }
    double size = (double)vector_norm(ipm->m, error.dy) / (1 + ipm->b_norm) +
                  sqrt((double)free_squares) / (1 + ipm->c_norm);
    double residual = (double)vector_norm(ipm->m, ipm->primal_residual) / (1 + ipm->b_norm);
    double allowed = fmax(0.02 * residual, ipm->accuracy * (double)ipm->tau);
    if (size > allowed)
        allowed = fmax(allowed, rounding_of_equations(ipm) / (1 + ipm->b_norm));
    double allowed_in_gap = fmax(0.05 * (double)ipm->mu * (double)(ipm->degree + 1),
                                 ipm->accuracy * (double)ipm->tau * size_of_values(ipm));
    return isnan(size)
               ? INFINITY
               : fmax(size / allowed, magnitude(vector_dot(ipm->m, ipm->y, error.dy)) / allowed_in_gap);
}

/* Iterative refinement, on the direction itself and not only on M. */
static lmi_error refine(Ipm *ipm, Shares shares)
{
    ipm->excess = measure_error(ipm, shares);
    for (int pass = 0; pass < MOST_REFINEMENTS && ipm->excess > 1; pass++) {
        double before = ipm->excess;
        TRY(ipm->system->correct(ipm));
        ipm->excess = measure_error(ipm, shares);
        if (!(ipm->excess < 0.5 * before))
            break;
    }
    return LMI_OK;
}

lmi_error newton_direction(Ipm *ipm, Target target)
{
    const Problem *problem = ipm->problem;
    Real sigma = target.sigma;
    bool corrector = target.corrector;
    Real eta = 1 - sigma;
    Shares shares = {target.restores_primal ? 1 : eta, target.restores_dual ? 1 : eta};
    Real kappa_aim = (corrector ? sigma * ipm->mu - ipm->dtau * ipm->dkappa : 0) - ipm->tau * ipm->kappa;
    FOR_CONES_UNTIL_STOP (c, ipm)
        c->kernel->aim(c, sigma * ipm->mu, corrector);
    TRY(context_check(ipm->work.context));

    Real *known = ipm->on_entries; /* the part of dX that depends on neither u nor delta */
    for (Index e = 0; e < ipm->entries; e++)
        known[e] = ipm->aim[e] - shares.dual * ipm->scaled_residual[e];
    if (corrector)
        problem_apply(problem, known, ipm->dy);
    for (Index i = 0; i < ipm->m; i++)
        ipm->dy[i] = shares.primal * ipm->primal_residual[i] + (corrector ? -ipm->dy[i] : ipm->moved_rows[i]);
    vector_zero(ipm->entries, ipm->dx);
    set_free_entries(ipm, shares.dual, ipm->dual_residual, ipm->dx);
    TRY(solve(ipm, corrector ? CORRECTOR_ERROR : PREDICTOR_ERROR, (Column){ipm->dy, ipm->dx}));

    /* eta (tau r_g + y'r_p) is eta times all complementarity and <X, r_d>, which has nothing to cancel. */
    Real gap = eta * (ipm->mu * (double)(ipm->degree + 1) + problem_dot(problem, ipm->x, ipm->dual_residual));
    gap += kappa_aim + problem_dot(problem, ipm->z, known) + problem_dot(problem, ipm->dual_residual, known);
    bool holds_tau = target.restores_primal || target.restores_dual;
    if (!holds_tau && !ipm->has_tau_column)
        TRY(solve_for_tau(ipm));
    Real delta = holds_tau ? 0 : (gap - gap_of(ipm, (Column){ipm->dy, ipm->dx})) / ipm->gap_pivot;
    ipm->dtau = delta * ipm->tau;
    ipm->dkappa = kappa_aim / ipm->tau - delta * ipm->kappa;

    vector_add(ipm->m, delta, ipm->for_tau.dy, ipm->dy);
    vector_add(ipm->entries, delta, ipm->for_tau.dx, ipm->dx);
    for (Index e = 0; e < ipm->entries; e++)
        ipm->dz[e] = (shares.dual + delta) * ipm->dual_residual[e] + delta * ipm->z[e];
    problem_add_adjoint(problem, -1, ipm->dy, ipm->dz);
    set_free_entries(ipm, 0, ipm->x, ipm->dz);
    vector_add(ipm->m, delta, ipm->y, ipm->dy);
    FOR_CONES_UNTIL_STOP (c, ipm)
        c->kernel->direct(c);
    TRY(context_check(ipm->work.context));
    return corrector || ipm->system->refines_predictor ? refine(ipm, shares) : LMI_OK;
}
