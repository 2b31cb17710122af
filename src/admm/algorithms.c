/* The paper's two algorithms. Each begins at its projection, so that the multipliers need no storage:
 * lambda = rho (P(v) - v). */
#include "src/admm/state.h"

#include "src/linalg/vector.h"

#define RELAXATION 1.6

/* x += sign H'(2 P(v) - v), which is sign × the sum of H_k'(copy_k + lambda_k / rho). */
static void add_reflected_copies(Admm *admm, double sign)
{
    const int32_t *position = admm->d.position_of_slot;
    for (Index s = 0; s < admm->d.slot_count; s++)
        admm->x[position[s]] += sign * (2 * admm->projected[s] - admm->v[s]);
}

static void set_right_side(Admm *admm, double c_factor, double b_factor)
{
#pragma omp simd
    for (Index p = 0; p < admm->d.position_count; p++)
        admm->x[p] = c_factor * admm->c[p];
    for (Index i = 0; i < problem_constraints(admm->problem); i++)
        admm->y[i] = b_factor * admm->problem->b[i];
}

/* Algorithm 1, with v_k = H_k x - lambda_k / rho. */
static lmi_error iterate_primal(Admm *admm)
{
    const int32_t *position = admm->d.position_of_slot;
    projector_run(admm->projector, admm->v, admm->projected); /* x_k = P(v_k) */
    set_right_side(admm, -1 / admm->rho, 1);
    add_reflected_copies(admm, 1);
    TRY(kkt_solve(admm->kkt, admm->x, admm->y));
    for (Index s = 0; s < admm->d.slot_count; s++)
        admm->step[s] = RELAXATION * (admm->x[position[s]] - admm->projected[s]);
    return LMI_OK;
}

/* Algorithm 2, with the paper's v_k - lambda_k / rho as our v_k. */
static lmi_error iterate_dual(Admm *admm)
{
    const int32_t *position = admm->d.position_of_slot;
    projector_run(admm->projector, admm->v, admm->projected); /* z_k = P(v_k) */
    set_right_side(admm, 1, -1 / admm->rho);
    add_reflected_copies(admm, -1);
    TRY(kkt_solve(admm->kkt, admm->x, admm->y));
    for (Index s = 0; s < admm->d.slot_count; s++) /* the slack less z_k is lambda_k / rho + H_k x */
        admm->step[s] = RELAXATION * (admm->projected[s] - admm->v[s] + admm->x[position[s]]);
    return LMI_OK;
}

lmi_error admm_iterate(Admm *admm)
{
    return admm->algorithm == METHOD_DUAL ? iterate_dual(admm) : iterate_primal(admm);
}

Reading admm_reading(const Admm *admm)
{
    double rho = admm->rho;
    if (admm->algorithm == METHOD_DUAL)
        return (Reading){
            .x_of_projected = rho, .x_of_v = -rho, .z_of_projected = 1, .x_factor = -rho, .y_factor = 1};
    return (Reading){
        .x_of_projected = 1, .z_of_projected = rho, .z_of_v = -rho, .x_factor = 1, .y_factor = -rho};
}
