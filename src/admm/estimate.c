/* Cheap estimates of the residuals. The point is x from the linear step, which meets A(X) = b, and the sum of
 * the cliques' copies of Z, which is semidefinite. What is left is X's distance from its copies, which the
 * step measures, and the dual equation. */
#include <math.h>

#include "src/admm/state.h"
#include "src/linalg/vector.h"

/* About the largest spectral norm of a piece of the step, taken as that of a random matrix of its size. */
static double largest_distance(const Admm *admm)
{
    const Decomposition *d = &admm->d;
    double largest = 0;
    for (Index k = 0; k < d->piece_count; k++) {
        Piece piece = d->pieces[k];
        Index count = (k + 1 < d->piece_count ? d->pieces[k + 1].first : d->slot_count) - piece.first;
        const double *step = admm->step + piece.first;
        if (piece.kind == CONE_SEMIDEFINITE)
            largest = fmax(largest, vector_norm(count, step) * fmin(2 / sqrt((double)piece.order), 1));
        else if (piece.kind != CONE_FREE)
            largest = fmax(largest, vector_largest(count, step));
    }
    return largest / RELAXATION;
}

Estimate admm_estimate(Admm *admm, Reading r)
{
    const Problem *problem = admm->problem;
    const Decomposition *d = &admm->d;
    consensus_sum(admm->consensus, r.z_copies, NULL, admm->z);

    /* By the linear step, C - A*(y) - Z is H'(copies of X - H X) times the penalty on X. */
    double penalty = admm->algorithm == METHOD_DUAL ? 1 / admm->rho : admm->rho;
    double *copies_of_x = d->z;
    double squares = 0;
    double weighted = 0;
    double complementarity = 0;
    consensus_sum(admm->consensus, r.x_copies, NULL, copies_of_x);
#pragma omp simd reduction(+ : squares, weighted, complementarity)
    for (Index p = 0; p < d->position_count; p++) {
        double x = r.x_factor * admm->x[p];
        double residual = penalty * (copies_of_x[p] - d->copies[p] * x);
        squares += residual * residual * admm->z_scale[p] * admm->scale[p];
        weighted += residual * x;
        complementarity += admm->z[p] * x;
    }

    double primal_value = r.x_factor * admm_c_dot(admm, admm->x);
    double dual_value = r.y_factor * vector_dot(problem_constraints(problem), problem->b, admm->y);
    double size = 1 + fabs(primal_value) + fabs(dual_value);
    Estimate estimate = {.objective = problem_objective(problem, primal_value, dual_value)};
    estimate.residuals.primal = fabs(r.x_factor) * largest_distance(admm) / (1 + admm->b_norm);
    estimate.residuals.dual = sqrt(squares) / (1 + admm->c_norm);
    estimate.residuals.gap = fabs(primal_value - dual_value) / size;
    estimate.value_error = fmax(fabs(complementarity), fabs(weighted)) / size;
    return estimate;
}
