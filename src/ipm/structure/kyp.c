#include "src/ipm/structure/kyp.h"

#include <math.h>

#include "src/ipm/structure/assembled.h"
#include "src/ipm/structure/conjugate.h"
#include "src/ipm/structure/null_space.h"
#include "src/sdp/unexpanded.h"

enum {
    LEAST_ORDER = 12,
    USUAL_STEPS = 20,

    MOST_POWERS = 24,
    BORDER_POWERS = 6,
    MOST_KEPT = 48
};

typedef struct {
    Arena *arena;
    Ipm *ipm;
    IpmCone *cone;
    MatrixVariable variable;
    Factors factors;
    Modal modal;
    Problem rest; /* without K */
    Index border; /* the unknowns outside P */
    double step_seconds, factor_seconds, plain_seconds;

    NullSpace *space;
    Dense p, wide, whole, d;
    double *x, *on_rows[2], *z, *scaled;
    Conjugate *conjugate;
} Kyp;

static bool is_in_variable(const MatrixVariable *variable, Index unknown)
{
    return unknown >= variable->first && unknown < variable->first + triangle_count(variable->rows);
}

static Index border_unknown(const Kyp *kyp, Index i)
{
    return i < kyp->variable.first ? i : i + triangle_count(kyp->variable.rows);
}

static double product_seconds(Index order)
{
    double n = (double)order;
    return 1e-6 + n * n * (2e-9 + 4e-11 * n);
}

/* The inequality is the cone in which P has most coefficients. Gives the number of others that are as large.
 */
static Index choose_cone(Kyp *kyp)
{
    const Ipm *ipm = kyp->ipm;
    const Sparse *a = &ipm->problem->A;
    Index most = 0;
    Index count = 0;
    for (IpmCone *c = ipm->cones; c < ipm->cones + ipm->barrier_count; c++) {
        Index own = 0;
        if (c->cone->kind != CONE_SEMIDEFINITE || c->cone->order < kyp->variable.rows)
            continue;
        for (Index p = a->start[c->cone->first]; p < a->start[c->cone->first + c->cone->count]; p++)
            own += is_in_variable(&kyp->variable, a->row[p]);
        if (unexpanded_is_of(c->cone->unexpanded, &kyp->variable))
            own += (Index)c->cone->unexpanded->coefficients;
        kyp->cone = own > most ? c : kyp->cone;
        most = index_max(most, own);
        count += own > 0;
    }
    return count - 1;
}

/* Each further large cone makes a step dearer, and the preconditioner worse. */
static void predict(Kyp *kyp, Index others, Index dimension)
{
    double product = product_seconds(kyp->cone->cone->order);
    double size = (double)dimension;
    double border = (double)kyp->border;
    double squares = (double)kyp->cone->cone->order * (double)kyp->cone->cone->order;
    kyp->step_seconds = (double)(13 + 3 * others) * product + 1e-9 * (size * size + border * squares);
    kyp->factor_seconds = (12 + (double)(5 + 2 * others) * border) * product +
                          4e-11 * border * border * squares +
                          size * size * (1e-8 + 7e-12 * size + 3e-11 * (sqrt(squares) + border));
    kyp->factor_seconds += USUAL_STEPS * (double)index_max(others * others * others, 1) * kyp->step_seconds;
}

static IpmCost cost(const Ipm *ipm)
{
    const Kyp *kyp = ipm->own;
    double order = (double)kyp->cone->cone->order;
    double size = (double)null_space_dimension(&kyp->modal);
    return (IpmCost){
        kyp->factor_seconds,
        8 * (order * order * (double)(20 + MOST_KEPT + 2 * kyp->border) + 2 * size * (size + order)),
        .plain_seconds = kyp->plain_seconds + ipm_terms_seconds(ipm)};
}

static lmi_error leave_out_inequality(Kyp *kyp)
{
    const Sparse *a = &kyp->ipm->problem->A;
    const Cone *cone = kyp->cone->cone;
    Sparse *rest = &kyp->rest.A;
    Index room[2] = {0, 0};
    Index count = 0;
    kyp->rest = *kyp->ipm->problem;
    DUPLICATE(kyp->arena, kyp->rest.cones, kyp->rest.cones, kyp->rest.cone_count);
    if (unexpanded_is_of(cone->unexpanded, &kyp->variable))
        kyp->rest.cones[cone - kyp->ipm->problem->cones].unexpanded = NULL;
    *rest = (Sparse){.rows = a->rows, .cols = a->cols};
    ALLOCATE(kyp->arena, rest->start, a->cols + 1);
    for (Index e = 0; e < a->cols; e++) {
        bool is_in_cone = e >= cone->first && e < cone->first + cone->count;
        RESERVE(kyp->arena, rest->row, room[0], count + a->start[e + 1] - a->start[e] + 1);
        RESERVE(kyp->arena, rest->value, room[1], count + a->start[e + 1] - a->start[e] + 1);
        for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
            rest->row[count] = a->row[p];
            rest->value[count] = a->value[p];
            count += !is_in_cone || !is_in_variable(&kyp->variable, a->row[p]);
        }
        rest->start[e + 1] = count;
    }
    return LMI_OK;
}

/* `whole` becomes the inequality's part of a point on all entries. */
static void expand(Kyp *kyp, const double *values)
{
    const Cone *cone = kyp->cone->cone;
    vector_zero(cone->order * cone->order, kyp->whole.at);
    for (Index e = cone->first; e < cone->first + cone->count; e++)
        kyp->whole.at[kyp->rest.row[e] + kyp->rest.col[e] * cone->order] = values[e];
    dense_mirror(kyp->whole);
}

/* z = A*(y), through the factors. */
static void apply_adjoint(Kyp *kyp, const double *y)
{
    const Cone *cone = kyp->cone->cone;
    const double *half = kyp->whole.at;
    variable_expand(&kyp->variable, y, kyp->p);
    dense_product(1, kyp->p, kyp->factors.right, 0, kyp->wide);
    dense_product(1, dense_transposed(kyp->factors.left), kyp->wide, 0, kyp->whole);
    vector_zero(kyp->ipm->entries, kyp->z);
    for (Index e = cone->first; e < cone->first + cone->count; e++)
        kyp->z[e] = half[kyp->rest.row[e] + kyp->rest.col[e] * cone->order] +
                    half[kyp->rest.col[e] + kyp->rest.row[e] * cone->order];
    problem_add_adjoint(&kyp->rest, 1, y, kyp->z);
}

/* scaled = H(z), in all cones but one, which may be NULL. */
static void scale(Kyp *kyp, const IpmCone *left_out)
{
    FOR_CONES_UNTIL_STOP (c, kyp->ipm) {
        if (c == left_out || vector_largest(c->cone->count, kyp->z + c->cone->first) == 0)
            vector_zero(c->cone->count, kyp->scaled + c->cone->first);
        else
            c->kernel->apply(c, kyp->z + c->cone->first, kyp->scaled + c->cone->first);
    }
}

/* Unexpanded products are as quick as the factors, and exact. */
static void apply_schur_exactly(void *data, const double *direction, double *image)
{
    Kyp *kyp = data;
    vector_zero(kyp->ipm->entries, kyp->z);
    problem_add_adjoint(kyp->ipm->problem, 1, direction, kyp->z);
    scale(kyp, NULL);
    problem_apply(kyp->ipm->problem, kyp->scaled, image);
}

static void apply_schur(void *data, const double *direction, double *image)
{
    Kyp *kyp = data;
    apply_adjoint(kyp, direction);
    scale(kyp, NULL);
    expand(kyp, kyp->scaled);
    dense_product(1, kyp->factors.left, kyp->whole, 0, kyp->wide);
    dense_product(1, kyp->wide, dense_transposed(kyp->factors.right), 0, kyp->p);

    problem_apply(&kyp->rest, kyp->scaled, image);
    variable_add_rows(&kyp->variable, kyp->p, 0, 0, 2, image);
}

/* z = A*(x), for the border's x. */
static void apply_border(Kyp *kyp)
{
    vector_zero(kyp->ipm->m, kyp->on_rows[0]);
    vector_zero(kyp->ipm->entries, kyp->z);
    for (Index i = 0; i < kyp->border; i++)
        kyp->on_rows[0][border_unknown(kyp, i)] = kyp->x[i];
    problem_add_adjoint(&kyp->rest, 1, kyp->on_rows[0], kyp->z);
}

static lmi_error factor(Ipm *ipm, bool *factored)
{
    Kyp *kyp = ipm->own;
    ipm_use_threads_for(ipm, ipm->largest_order);
    conjugate_forget(kyp->conjugate);
    semidefinite_scaling(kyp->cone, kyp->whole);
    *factored = null_space_set_scaling(kyp->space, kyp->whole);
    for (Index j = 0; j < kyp->border && *factored; j++) {
        for (Index i = 0; i < kyp->border; i++)
            kyp->x[i] = i == j;
        apply_border(kyp);
        expand(kyp, kyp->z);
        null_space_set_border(kyp->space, j, kyp->whole);
        scale(kyp, kyp->cone);
        TRY(context_check(kyp->ipm->work.context));
        problem_apply(&kyp->rest, kyp->scaled, kyp->on_rows[1]);
        for (Index i = j; i < kyp->border; i++)
            kyp->d.at[i + j * kyp->border] = kyp->on_rows[1][border_unknown(kyp, i)];
    }
    *factored = *factored && null_space_factor(kyp->space, kyp->d);
    return LMI_OK;
}

static void precondition(void *data, const double *rows, double *y)
{
    Kyp *kyp = data;
    variable_expand_rows(&kyp->variable, rows, kyp->p);
    for (Index i = 0; i < kyp->border; i++)
        kyp->x[i] = rows[border_unknown(kyp, i)];
    null_space_solve(kyp->space, kyp->p, kyp->x);
    variable_gather(&kyp->variable, kyp->p, y);
    for (Index i = 0; i < kyp->border; i++)
        y[border_unknown(kyp, i)] = kyp->x[i];
}

static lmi_error allocate(Ipm *ipm)
{
    Kyp *kyp = ipm->own;
    Index n = kyp->variable.rows;
    Index order = kyp->cone->cone->order;
    Dense *matrices[] = {&kyp->p, &kyp->wide, &kyp->whole, &kyp->d};
    kyp->p = dense_square(n, NULL);
    kyp->wide = dense_view(n, order, NULL);
    kyp->whole = dense_square(order, NULL);
    kyp->d = dense_square(kyp->border, NULL);
    for (size_t k = 0; k < 4; k++)
        ALLOCATE(kyp->arena, matrices[k]->at, matrices[k]->rows * matrices[k]->cols);
    ALLOCATE(kyp->arena, kyp->on_rows[0], ipm->m);
    ALLOCATE(kyp->arena, kyp->on_rows[1], ipm->m);
    ALLOCATE(kyp->arena, kyp->x, kyp->border);
    ALLOCATE(kyp->arena, kyp->z, ipm->entries);
    ALLOCATE(kyp->arena, kyp->scaled, ipm->entries);
    TRY(conjugate_new(kyp->arena,
                      (Operator){ipm->m, MOST_KEPT, 1, kyp,
                                 kyp->cone->cone->unexpanded ? apply_schur_exactly : apply_schur,
                                 precondition},
                      &kyp->conjugate));
    TRY(leave_out_inequality(kyp));
    return null_space_new(kyp->arena, &kyp->modal, kyp->border, &kyp->space);
}

static lmi_error solve(Ipm *ipm, double energy, Column column)
{
    Kyp *kyp = ipm->own;
    Goal goal = {energy, 0, conjugate_step_limit(kyp->step_seconds, kyp->plain_seconds)};
    return conjugate_solve(kyp->conjugate, goal, column.dy, &ipm->has_stalled);
}

/* Only dX changes. */
static lmi_error correct(Ipm *ipm)
{
    Kyp *kyp = ipm->own;
    precondition(kyp, ipm->correction.dy, kyp->on_rows[0]);
    null_space_multiplier(kyp->space, kyp->x, kyp->whole);
    semidefinite_add_to_dx(kyp->cone, kyp->whole);
    apply_border(kyp);
    FOR_CONES_UNTIL_STOP (c, kyp->ipm)
        if (c != kyp->cone && vector_largest(c->cone->count, kyp->z + c->cone->first) > 0)
            c->kernel->amend(c, kyp->z + c->cone->first);
    return context_check(kyp->ipm->work.context);
}

/* On the rows of L, -K(P) is to be the identity: in modal coordinates, inv(L L'). */
static bool solve_lyapunov(Kyp *kyp, Dense q)
{
    const Modal *modal = &kyp->modal;
    Dense half = dense_square(q.rows, kyp->wide.at);
    Dense left = dense_part(modal->t, 0, 0, q.rows, modal->t.cols);
    keep_states(modal->is_state, left, kyp->wide);
    dense_gram(1, kyp->wide, 0, kyp->p);
    if (!modal->is_stable || !dense_cholesky(kyp->p))
        return false;
    dense_cholesky_invert(kyp->p, q);
    dense_mirror(q);
    modal_lyapunov(modal, -1, q);
    dense_product(-1, q, modal->s, 0, half);
    dense_product(1, dense_transposed(modal->s), half, 0, q);
    variable_gather(&kyp->variable, q, kyp->ipm->y);
    keep_states(modal->is_state, left, kyp->wide);
    dense_solve_left(kyp->p, kyp->wide);
    return true;
}

/* Each unknown of the border gives as much of  weight z  as it can alone. The gain of the bounded real lemma
 * gives all, and the start is then feasible. */
static void fit_border(Kyp *kyp, double weight)
{
    const Sparse *a = &kyp->rest.A;
    const Cone *cone = kyp->cone->cone;
    vector_zero(a->rows, kyp->on_rows[0]);
    vector_zero(a->rows, kyp->on_rows[1]);
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
            kyp->on_rows[0][a->row[p]] += entry_weight(&kyp->rest, e) * a->value[p] * kyp->z[e];
            kyp->on_rows[1][a->row[p]] += entry_weight(&kyp->rest, e) * a->value[p] * a->value[p];
        }
    }
    for (Index k = 0; k < a->rows; k++)
        kyp->ipm->y[k] -= kyp->on_rows[1][k] > 0 ? weight * kyp->on_rows[0][k] / kyp->on_rows[1][k] : 0;
}

/* Sets the cone's Z to the slack at `size` times y, plus `weight` times z, and says whether that is definite.
 */
static bool is_definite(Kyp *kyp, const double *unit_slack, double size, double weight)
{
    IpmCone *c = kyp->cone;
    Index first = c->cone->first;
    for (Index p = 0; p < c->cone->count; p++)
        c->z[p] = kyp->ipm->c[first + p] + size * unit_slack[first + p] + weight * kyp->z[first + p];
    return c->kernel->centre(c, 1);
}

/* The least of size, 4 size, 16 size, ... that makes the slack definite; infinite if none does. */
static double least_weight(Kyp *kyp, const double *unit_slack, double size)
{
    int too_few = -1;
    int enough = MOST_POWERS;
    while (enough > too_few + 1) {
        int power = (too_few + enough) / 2;
        *(is_definite(kyp, unit_slack, size, ldexp(size, 2 * power)) ? &enough : &too_few) = power;
    }
    return enough < MOST_POWERS ? ldexp(size, 2 * enough) : INFINITY;
}

/* For a stable system, y solves Lyapunov's equation. The other constraints on P then weigh no more than the
 * inequality, as the preconditioner assumes. The rows outside L's get a weight that makes the slack definite.
 * The border then grows until it gives that weight by itself, if it can. */
static double start(Ipm *ipm, double size, double *slack)
{
    Kyp *kyp = ipm->own;
    IpmCone *c = kyp->cone;
    Index first = c->cone->first;
    if (!solve_lyapunov(kyp, dense_square(kyp->modal.states, kyp->whole.at)))
        return 0;
    problem_slack(kyp->ipm->problem, 0, kyp->ipm->y, slack);
    dense_gram(-1, dense_transposed(kyp->wide), 0, kyp->whole);
    for (Index e = first; e < first + c->cone->count; e++)
        kyp->z[e] = (kyp->rest.row[e] == kyp->rest.col[e]) +
                    kyp->whole.at[kyp->rest.row[e] + kyp->rest.col[e] * kyp->whole.rows];
    double weight = least_weight(kyp, slack, size);
    for (int power = 0; power < BORDER_POWERS && isinf(weight);
         power++) { /* constants in L's rows outweigh it */
        size *= 16;
        weight = least_weight(kyp, slack, size);
    }
    if (isfinite(
            weight)) { /* a heavy weight makes X large, and its residual falls only as fast as mu / size */
        size *= cbrt(weight / size);
        weight = least_weight(kyp, slack, size);
    }

    vector_scale(kyp->ipm->m, isfinite(weight) ? size : 0, kyp->ipm->y);
    if (!isfinite(weight) || !is_definite(kyp, slack, size, 4 * weight))
        return 0;
    vector_copy(c->cone->count, c->z, kyp->scaled);
    double given = 0;
    for (int power = 1; power <= BORDER_POWERS; power++) {
        fit_border(kyp, ldexp(weight, 2 * power) - given);
        given = ldexp(weight, 2 * power);
        problem_slack(kyp->ipm->problem, 1, kyp->ipm->y, slack);
        vector_copy(c->cone->count, slack + first, c->z);
        if (c->kernel->centre(c, 1))
            return given;
    }
    fit_border(kyp, 4 * weight - given);
    problem_slack(kyp->ipm->problem, 1, kyp->ipm->y, slack);
    vector_copy(c->cone->count, kyp->scaled, slack + first);
    return 4 * weight;
}

static lmi_error give_way(Ipm *ipm, Need need)
{
    return give_way_to_schur(ipm, NULL, need);
}

static const NewtonSystem kyp_system = {cost,  allocate, start,    factor,
                                        solve, correct,  give_way, .is_iterative = true};

/* A row whose diagonal has another unknown is mostly an input's or an output's. In discrete time L has a part
 * there too, and only without it is A stable when the plant is. */
static lmi_error find_modal_form(Kyp *kyp)
{
    const Problem *problem = kyp->ipm->problem;
    const Cone *cone = kyp->cone->cone;
    bool *is_state = NULL;
    ALLOCATE(kyp->arena, is_state, cone->order);
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        if (problem->row[e] != problem->col[e])
            continue;
        is_state[problem->row[e]] = true;
        for (Index p = problem->A.start[e]; p < problem->A.start[e + 1]; p++)
            is_state[problem->row[e]] &= is_in_variable(&kyp->variable, problem->A.row[p]);
    }
    return modal_form(kyp->arena, kyp->factors, is_state, &kyp->modal);
}

lmi_error kyp_system_choose(Ipm *ipm)
{
    const Problem *problem = ipm->problem;
    const MatrixVariable *largest = problem_largest_symmetric(problem);
    Kyp kyp = {.arena = ipm->arena, .ipm = ipm, .border = ipm->m - variable_unknowns(largest)};

    if (largest->rows < LEAST_ORDER || ipm->barrier_count < problem->cone_count)
        return LMI_OK;
    TRY(variable_balance(ipm->arena, largest, &kyp.variable));
    Index others = choose_cone(&kyp);
    if (!kyp.cone)
        return LMI_OK;
    kyp.plain_seconds = dense_schur_seconds(ipm);
    predict(&kyp, others, 0);
    if (kyp.factor_seconds < kyp.plain_seconds)
        TRY(find_factors(ipm->arena, problem, &kyp.variable, kyp.cone->cone, &kyp.factors));
    if (kyp.factors.left.at && !kyp.factors.is_congruence)
        TRY(find_modal_form(&kyp));
    predict(&kyp, others, null_space_dimension(&kyp.modal));
    if (kyp.modal.states == 0 || kyp.factor_seconds >= kyp.plain_seconds)
        return LMI_OK;
    Kyp *own = NULL;
    DUPLICATE(ipm->arena, own, &kyp, 1);
    ipm->own = own;
    ipm->system = &kyp_system;

    return LMI_OK;
}
