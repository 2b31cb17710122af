/* The paper's two algorithms, and the self-dual one. Each begins at its projection, so that the multipliers
 * need no storage: lambda = rho (P(v) - v). */
#include <math.h>

#include "src/admm/state.h"

#include "src/linalg/vector.h"

#define RELAXATION 1.6
#define TAU_WEIGHT 3 /* times the size of X; a larger one steadies tau, and delays certificates */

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

/* lambda_k += rho (x_k - H_k x), relaxed. */
static void step_to_consensus(Admm *admm)
{
    const int32_t *position = admm->d.position_of_slot;
    for (Index s = 0; s < admm->d.slot_count; s++)
        admm->step[s] = RELAXATION * (admm->x[position[s]] - admm->projected[s]);
}

/* Algorithm 1, with v_k = H_k x - lambda_k / rho. */
static lmi_error iterate_primal(Admm *admm)
{
    projector_run(admm->projector, admm->v, admm->projected); /* x_k = P(v_k) */
    set_right_side(admm, -1 / admm->rho, 1);
    add_reflected_copies(admm, 1);
    TRY(kkt_solve(admm->kkt, admm->x, admm->y));
    step_to_consensus(admm);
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

/* b'y - <C, X> for a result of the primal linear step. */
static double gap_of(const Admm *admm, const double *x, const double *y)
{
    return -admm->rho * vector_dot(problem_constraints(admm->problem), admm->problem->b, y) -
           vector_dot(admm->d.position_count, admm->c, x);
}

lmi_error embedding_refresh(Admm *admm)
{
    Embedding *e = &admm->embedding;
    if (admm->algorithm != METHOD_HSDE)
        return LMI_OK;
    set_right_side(admm, -1 / admm->rho, 1);
    TRY(kkt_solve(admm->kkt, admm->x, admm->y));
    vector_copy(admm->d.position_count, admm->x, e->x);
    vector_copy(problem_constraints(admm->problem), admm->y, e->y);
    e->pivot = gap_of(admm, e->x, e->y);
    e->length = vector_norm(admm->d.slot_count + 1, admm->v);
    return LMI_OK;
}

/* Algorithm 1 on the embedding  A(X) = tau b,  A*(y) + Z = tau C,  b'y - <C,X> = kappa  (Zheng et al., 2020).
 * The linear step is linear in tau, which the last equation then gives. Since any multiple of a solution is
 * one, zero included, v is kept at one length. */
static lmi_error iterate_embedding(Admm *admm)
{
    Embedding *e = &admm->embedding;
    Index last = admm->d.slot_count;
    projector_run(admm->projector, admm->v, admm->projected);
    admm->projected[last] = fmax(admm->v[last], 0);
    set_right_side(admm, 0, 0);
    add_reflected_copies(admm, 1);
    TRY(kkt_solve(admm->kkt, admm->x, admm->y));

    double stiffness = admm->rho * e->weight;
    e->tau = (stiffness * fabs(admm->v[last]) - gap_of(admm, admm->x, admm->y)) /
             (stiffness * e->weight + e->pivot);
    vector_add(admm->d.position_count, e->tau, e->x, admm->x);
    vector_add(problem_constraints(admm->problem), e->tau, e->y, admm->y);
    step_to_consensus(admm);
    admm->step[last] = RELAXATION * (e->weight * e->tau - admm->projected[last]);

    double growth =
        2 * vector_dot(last + 1, admm->v, admm->step) + vector_dot(last + 1, admm->step, admm->step);
    double factor = e->length / sqrt(vector_dot(last + 1, admm->v, admm->v) + growth);
    vector_scale(last + 1, factor, admm->step);
    vector_add(last + 1, factor - 1, admm->v, admm->step);
    return LMI_OK;
}

lmi_error admm_iterate(Admm *admm)
{
    if (admm->algorithm == METHOD_HSDE)
        return iterate_embedding(admm);
    return admm->algorithm == METHOD_DUAL ? iterate_dual(admm) : iterate_primal(admm);
}

lmi_error admm_begin(Admm *admm, Method algorithm)
{
    Index last = admm->d.slot_count;
    admm->algorithm = algorithm;
    admm->rho = algorithm == METHOD_DUAL ? 1 / admm->first_rho : admm->first_rho;
    admm->embedding.tau = 1;
    admm->embedding.weight = TAU_WEIGHT * admm->typical_size;
    admm->penalty.next_update = 0;
    vector_zero(last + 1, admm->v);
    admm->v[last] = algorithm == METHOD_HSDE ? admm->embedding.weight : 0;
    projector_set_side(admm->projector, algorithm == METHOD_DUAL ? SIDE_DUAL : SIDE_PRIMAL);
    anderson_reset(admm->anderson);
    return embedding_refresh(admm);
}

static Reading reading_times(const Admm *admm, double factor)
{
    double rho = factor * admm->rho;
    if (admm->algorithm == METHOD_DUAL)
        return (Reading){.x_of_projected = rho,
                         .x_of_v = -rho,
                         .z_of_projected = factor,
                         .x_factor = -rho,
                         .y_factor = factor};
    return (Reading){.x_of_projected = factor,
                     .z_of_projected = rho,
                     .z_of_v = -rho,
                     .x_factor = factor,
                     .y_factor = -rho};
}

Reading admm_reading(const Admm *admm)
{
    return reading_times(admm, 1 / admm->embedding.tau);
}

Reading admm_ray_reading(const Admm *admm)
{
    return reading_times(admm, 1);
}
