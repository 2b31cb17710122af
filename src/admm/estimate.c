/* Cheap estimates of the residuals. The point is x from the linear step, which meets A(X) = b, and the sum of
 * the cliques' copies of Z, which is semidefinite. What is left is X's distance from its copies, and the dual
 * equation. */
#include <math.h>

#include "src/admm/state.h"
#include "src/linalg/vector.h"

typedef struct {
    double complementarity; /* <X, Z> */
    double distance;        /* the largest of a clique from its copy, which bounds -lambda_min(X) */
} CliqueSums;

static CliqueSums sum_cliques(Admm *admm, Reading r)
{
    const Decomposition *d = &admm->d;
    CliqueSums sums = {0};
    vector_zero(d->position_count, admm->z);
    for (Index k = 0; k < d->piece_count; k++) {
        Index end = k + 1 < d->piece_count ? d->pieces[k + 1].first : d->slot_count;
        double squares = 0;
        for (Index s = d->pieces[k].first; s < end; s++) {
            Index p = d->position_of_slot[s];
            double x = r.x_factor * admm->x[p];
            double z = r.z_of_projected * admm->projected[s] + r.z_of_v * admm->v[s];
            double apart = x - r.x_of_projected * admm->projected[s] - r.x_of_v * admm->v[s];
            admm->z[p] += z;
            sums.complementarity += x * z;
            squares += apart * apart;
        }
        sums.distance = fmax(sums.distance, sqrt(squares));
    }
    return sums;
}

Estimate admm_estimate(Admm *admm, Reading r)
{
    const Problem *problem = admm->problem;
    const Decomposition *d = &admm->d;

    CliqueSums sums = sum_cliques(admm, r);

    /* By the linear step, C - A*(y) - Z is H'(copies of X - H X) times the penalty on X. */
    double penalty = admm->algorithm == METHOD_DUAL ? 1 / admm->rho : admm->rho;
    double *residual = d->z;
    vector_zero(d->position_count, residual);
    for (Index s = 0; s < d->slot_count; s++)
        residual[d->position_of_slot[s]] += r.x_of_projected * admm->projected[s] + r.x_of_v * admm->v[s];
    double squares = 0;
    double weighted = 0;
    for (Index p = 0; p < d->position_count; p++) {
        double x = r.x_factor * admm->x[p];
        double scaled = penalty * (residual[p] - d->copies[p] * x);
        squares += scaled * scaled * admm->z_scale[p] * admm->scale[p];
        weighted += scaled * x;
    }

    double primal_value = r.x_factor * vector_dot(d->position_count, admm->c, admm->x);
    double dual_value = r.y_factor * vector_dot(problem_constraints(problem), problem->b, admm->y);
    double size = 1 + fabs(primal_value) + fabs(dual_value);
    Estimate estimate = {.objective =
                             problem->scale * (problem->asked == SIDE_PRIMAL ? primal_value : dual_value) +
                             problem->offset};
    estimate.residuals.primal = sums.distance / (1 + admm->b_norm);
    estimate.residuals.dual = sqrt(squares) / (1 + admm->c_norm);
    estimate.residuals.gap = fabs(primal_value - dual_value) / size;
    estimate.value_error = fmax(fabs(sums.complementarity), fabs(weighted)) / size;
    return estimate;
}
