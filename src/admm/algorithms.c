/* The two algorithms of Zheng, Fantuzzi, Papachristodoulou, Goulart and Wynn, "Fast ADMM for semidefinite
 * programs with chordal sparsity" (2017), with its equation numbers; and the self-dual one. Algorithm 1
 * repeats
 *
 *     (9)   D x + A'y = sum H_k'(x_k + lambda_k / rho) - c / rho,   A x = b,   where D = sum H_k'H_k,
 *     (11)  x_k = P(H_k x - lambda_k / rho),
 *     (12)  lambda_k += rho (x_k - H_k x).
 *
 * We keep only the argument of the projection, v_k = H_k x - lambda_k / rho. Then (11) reads x_k = P(v_k),
 * and (12) leaves lambda_k = rho (P(v_k) - v_k). So (9) sums 2 P(v_k) - v_k, and the next v_k is v_k + H_k x
 * - x_k. */
#include <math.h>

#include "src/admm/state.h"
#include "src/linalg/vector.h"

#define FIRST_ERROR 1e-4
#define TAU_WEIGHT 3 /* times the size of X; a larger one steadies tau, and delays certificates */

/* x = inv(D) sign H'(2 P(v) - v), where the sum is that of H_k'(copy_k + lambda_k / rho). Returns |v|^2. */
static double sum_reflected_copies(Admm *admm, double sign)
{
    return consensus_sum(admm->consensus, (VectorSum){2 * sign, admm->projected, -sign, admm->v},
                         admm->inverse_d, admm->x);
}

/* Adds multiples of C and b to the right side, and solves. */
static lmi_error linear_step(Admm *admm, double c_factor, double b_factor)
{
    for (Index k = 0; k < admm->c.count && c_factor != 0; k++)
        admm->x[admm->c.position[k]] += c_factor * admm->c.value[k] * admm->inverse_d[admm->c.position[k]];
    for (Index i = 0; i < problem_constraints(admm->problem); i++)
        admm->y[i] = b_factor * admm->problem->b[i];
    return kkt_solve(admm->kkt, admm->x, admm->y);
}

/* Algorithm 1, after its projection. */
static lmi_error iterate_primal(Admm *admm)
{
    admm->v_squares = sum_reflected_copies(admm, 1);
    TRY(linear_step(admm, -1 / admm->rho, 1)); /* (9) */
    VectorSum copies = {-RELAXATION, admm->projected, 0, admm->projected};
    consensus_spread(admm->consensus, RELAXATION, admm->x, copies, admm->step); /* (12) */
    return LMI_OK;
}

/* Algorithm 2, with the paper's v_k - lambda_k / rho as our v_k, and z_k = P(v_k). */
static lmi_error iterate_dual(Admm *admm)
{
    admm->v_squares = sum_reflected_copies(admm, -1);
    TRY(linear_step(admm, 1, -1 / admm->rho));
    VectorSum multipliers = {RELAXATION, admm->projected, -RELAXATION, admm->v};
    /* H_k x + lambda_k / rho */
    consensus_spread(admm->consensus, RELAXATION, admm->x, multipliers, admm->step);
    return LMI_OK;
}

double admm_c_dot(const Admm *admm, const double *x)
{
    double sum = 0;
    for (Index k = 0; k < admm->c.count; k++)
        sum += admm->c.value[k] * x[admm->c.position[k]];
    return sum;
}

/* b'y - <C, X> after the primal linear step. */
static double gap_of(const Admm *admm)
{
    return -admm->rho * vector_dot(problem_constraints(admm->problem), admm->problem->b, admm->y) -
           admm_c_dot(admm, admm->x);
}

lmi_error embedding_refresh(Admm *admm)
{
    Embedding *e = &admm->embedding;
    if (admm->algorithm != METHOD_HSDE)
        return LMI_OK;
    vector_zero(admm->d.position_count, admm->x);
    TRY(linear_step(admm, -1 / admm->rho, 1));
    for (Index entry = 0; entry < problem_entries(admm->problem); entry++)
        e->x[entry] = admm->x[admm->d.position_of_entry[entry]];
    vector_copy(problem_constraints(admm->problem), admm->y, e->y);
    e->pivot = gap_of(admm);
    e->length = vector_norm(admm->d.slot_count + 1, admm->v);
    return LMI_OK;
}

/* Algorithm 1 on the embedding  A(X) = tau b,  A*(y) + Z = tau C,  b'y - <C,X> = kappa  (Zheng et al., 2020).
 * The linear step is linear in tau, which the last equation then gives. Since any multiple of a solution is
 * one, zero included, the step also stretches v back to its length. */
static lmi_error iterate_embedding(Admm *admm)
{
    Embedding *e = &admm->embedding;
    Index last = admm->d.slot_count;
    admm->projected[last] = fmax(admm->v[last], 0);
    admm->v_squares = sum_reflected_copies(admm, 1);
    TRY(linear_step(admm, 0, 0));

    double stiffness = admm->rho * e->weight;
    e->tau = (stiffness * fabs(admm->v[last]) - gap_of(admm)) / (stiffness * e->weight + e->pivot);
    for (Index entry = 0; entry < problem_entries(admm->problem); entry++)
        admm->x[admm->d.position_of_entry[entry]] += e->tau * e->x[entry];
    vector_add(problem_constraints(admm->problem), e->tau, e->y, admm->y);

    double stretch = e->length / sqrt(admm->v_squares + admm->v[last] * admm->v[last]);
    double relaxed = stretch * RELAXATION;
    consensus_spread(admm->consensus, relaxed, admm->x,
                     (VectorSum){-relaxed, admm->projected, stretch - 1, admm->v}, admm->step);
    admm->step[last] = relaxed * (e->weight * e->tau - admm->projected[last]) + (stretch - 1) * admm->v[last];
    return LMI_OK;
}

lmi_error admm_iterate(Admm *admm)
{
    projector_allow_error(admm->projector, admm->allowed_error);
    TRY(projector_run(admm->projector, admm->v, admm->projected)); /* (11) */
    if (admm->algorithm == METHOD_HSDE)
        return iterate_embedding(admm);
    return admm->algorithm == METHOD_DUAL ? iterate_dual(admm) : iterate_primal(admm);
}

AdmmPoint admm_last_point(const Admm *admm)
{
    return (AdmmPoint){admm->algorithm, admm->rho, admm->embedding.weight, admm->d.slot_count + 1, admm->v};
}

lmi_error admm_begin(Admm *admm, Method algorithm, const AdmmPoint *start)
{
    Index last = admm->d.slot_count;
    admm->algorithm = algorithm;
    admm->rho = algorithm == METHOD_DUAL ? 1 / admm->first_rho : admm->first_rho;
    admm->embedding.tau = 1;
    admm->embedding.weight = TAU_WEIGHT * admm->typical_size;
    admm->penalty.next_update = 0;
    admm->allowed_error = FIRST_ERROR;
    vector_zero(last + 1, admm->v);
    admm->v[last] = algorithm == METHOD_HSDE ? admm->embedding.weight : 0;
    if (start && start->algorithm == algorithm) {
        admm->rho = start->rho;
        admm->embedding.weight = start->tau_weight;
        vector_copy(last + 1, start->v, admm->v);
    }
    projector_set_side(admm->projector, algorithm == METHOD_DUAL ? SIDE_DUAL : SIDE_PRIMAL);
    anderson_reset(admm->anderson);
    return embedding_refresh(admm);
}

static Reading reading_times(const Admm *admm, double factor)
{
    double rho = factor * admm->rho;
    VectorSum kept = {factor, admm->projected, 0, admm->projected};
    VectorSum cut_off = {rho, admm->projected, -rho, admm->v};
    if (admm->algorithm == METHOD_DUAL)
        return (Reading){cut_off, kept, -rho, factor};
    return (Reading){kept, cut_off, factor, -rho};
}

Reading admm_reading(const Admm *admm)
{
    return reading_times(admm, 1 / admm->embedding.tau);
}

Reading admm_ray_reading(const Admm *admm)
{
    return reading_times(admm, 1);
}
