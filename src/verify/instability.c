/* The proof that P >= C and Lyapunov's inequality L(P) >= Q conflict, since the system is unstable. C and Q
 * are semidefinite, and P or L(P) must be definite. The multipliers of such a conflict are singular if any
 * pole is stable, so they cannot be corrected.
 *
 * Take s > 0, and a witness W with L(W) + s W > 0 that is not semidefinite. A feasible P meets that
 * inequality too, and so does the whole segment from P to W. But the segment holds a singular semidefinite
 * matrix, and on its kernel the quadratic form of the left side is at most zero. */
#include "src/linalg/control/lyapunov.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/spectrum.h"
#include "src/verify/definite.h"
#include "src/verify/lyapunov_form.h"
#include "src/verify/proof.h"

enum { LARGEST_ORDER = 500, WORK_OF_FINDING_FORM = 200 };

/* C or Q: minus the leading block of a constraint, where all unknowns are zero. */
typedef struct {
    Box *entries;
    bool is_semidefinite;
    bool forces_definite; /* it is definite, or the constraint is strict */
} Floor;

typedef struct {
    Proof *proof;
    Index constraint, order;
    LyapunovForm form;
    Floor floor; /* Q */
    Index key;   /* of the one unknown that is read as 1 */

    /* Near enough to find a witness, L(P) is -(A'P + PA), or gain × (P - A'PA). */
    bool is_discrete;
    Matrix dynamics; /* A' */
    double gain;

    Matrix witness;
} Conflict;

static lmi_error read_zeros(void *user, const Expr *variable, Box *entries)
{
    (void)user;
    (void)variable;
    (void)entries;
    return LMI_OK;
}

static lmi_error find_floor(Arena *arena, const Conflict *c, const Constraint *constraint, Floor *out)
{
    Enclosure enclosure = proof_enclosure(c->proof, arena, (Reader){read_zeros, NULL});
    Effort *effort = &c->proof->effort;
    Index n = c->order;
    const Box *at_zero = NULL;
    TRY(enclose(&enclosure, constraint->expr, &at_zero));
    ALLOCATE(arena, out->entries, n * n);
    for (Index k = 0; k < n * n; k++)
        out->entries[k] = box_subtract(box_of(0), at_zero[k % n + k / n * constraint->expr->rows]);
    TRY(prove_definite(arena, effort, out->entries, n, false, &out->is_semidefinite));
    out->forces_definite = constraint->strict;
    return constraint->strict ? LMI_OK
                              : prove_definite(arena, effort, out->entries, n, true, &out->forces_definite);
}

static lmi_error read_unit(void *user, const Variable *variable, Index key, double *value)
{
    (void)variable;
    *value = key == ((const Conflict *)user)->key;
    return LMI_OK;
}

/* The first `count` entries in row j of L(e_j e_j'). */
static lmi_error read_row_at_unit(Arena *arena, Conflict *c, Index j, Index count, double *row)
{
    Arena *scratch = NULL;
    Forward *forward = NULL;
    c->key = c->form.p->first_key + j + j * c->order;
    TRY(effort_spend(&c->proof->effort, (double)(count * c->order)));
    TRY(arena_child(arena, &scratch));
    TRY(forward_new(scratch, read_unit, c, &forward));
    for (Index k = 0; k < count; k++) {
        Reading reading = {0};
        TRY(forward_entry(forward, c->proof->solved->constraints[c->constraint].expr, j, k, &reading));
        row[k] = creal(reading.value) + c->floor.entries[j + k * c->order].re.mid;
    }
    arena_free(scratch);
    return LMI_OK;
}

/* That row is minus row j of A, with its diagonal entry doubled. */
static lmi_error read_continuous_dynamics(Arena *arena, Conflict *c)
{
    Index n = c->order;
    TRY(matrix_new(arena, n, n, false, &c->dynamics));
    for (Index j = 0; j < n; j++) {
        TRY(read_row_at_unit(arena, c, j, n, c->dynamics.re + j * n));
        c->dynamics.re[j + j * n] /= 2;
    }
    return matrix_scale(arena, &c->dynamics, -1, &c->dynamics);
}

static lmi_error read_congruence(Arena *arena, Conflict *c, Matrix *out)
{
    Enclosure enclosure = proof_enclosure(c->proof, arena, (Reader){0});
    const Box *boxes = NULL;
    if (c->form.matrix)
        return matrix_copy(arena, c->form.matrix, out);
    TRY(enclose(&enclosure, c->form.rounded, &boxes));
    TRY(matrix_new(arena, c->order, c->order, false, out));
    for (Index k = 0; k < matrix_size(out); k++)
        out->re[k] = boxes[k].re.mid;
    return LMI_OK;
}

/* L(P) = gain P - w C'PC, so the first entry of L(e_1 e_1') shows the gain. */
static lmi_error read_discrete_dynamics(Arena *arena, Conflict *c)
{
    Matrix factor;
    TRY(read_congruence(arena, c, &factor));
    TRY(read_row_at_unit(arena, c, 0, 1, &c->gain));
    c->gain += c->form.weight * pow(creal(matrix_at(&factor, 0, 0)), 2);
    TRY(matrix_transpose(arena, &factor, false, &factor));
    return matrix_scale(arena, &factor, sqrt(c->form.weight / c->gain), &c->dynamics);
}

/* How far the worst pole lies beyond the boundary of stability, or 0. */
static lmi_error measure_growth(Arena *arena, const Conflict *c, double *growth)
{
    Matrix poles;
    *growth = 0;
    if (!matrix_is_finite(&c->dynamics))
        return LMI_OK;
    TRY(matrix_eigen(arena, &c->dynamics, &poles, NULL));
    FOR_NONZEROS (pole, &poles)
        *growth = fmax(*growth, c->is_discrete ? cabs(pole.value) - 1 : creal(pole.value));
    return LMI_OK;
}

/* Solves Lyapunov's equation for the system with that much less growth. Gives s, or 0 if that fails. */
static lmi_error solve_for_witness(Arena *arena, Conflict *c, double growth, double *shift)
{
    Matrix slower;
    Matrix identity;
    double doubt = 0;
    *shift = 0;
    TRY(c->is_discrete ? matrix_scale(arena, &c->dynamics, 1 / (1 + growth), &slower)
                       : matrix_shift(arena, &c->dynamics, -growth, &slower));
    TRY(matrix_identity(arena, c->order, c->order, &identity));
    TRY(lyapunov_solve(arena, &slower, &identity, c->is_discrete, &c->witness, &doubt));
    if (!isfinite(doubt) || !matrix_is_finite(&c->witness))
        return LMI_OK;
    *shift = c->is_discrete ? c->gain * growth * (2 + growth) : 2 * growth;
    return matrix_hermitian_part(arena, &c->witness, &c->witness);
}

static Box witness_entry(const Conflict *c, Index row, Index col)
{
    return box_of(creal(matrix_at(&c->witness, index_max(row, col), index_min(row, col))));
}

/* L holds no other variable. */
static lmi_error read_witness(void *user, const Expr *variable, Box *entries)
{
    const Conflict *c = user;
    for (Index k = 0; variable->variable == c->form.p && k < expr_size(variable); k++)
        entries[k] = witness_entry(c, k % c->order, k / c->order);
    return LMI_OK;
}

static lmi_error has_negative_direction(Arena *arena, const Conflict *c, bool *holds)
{
    Matrix values;
    Matrix vectors;
    Ball form = {0};
    Index n = c->order;
    TRY(matrix_eigen(arena, &c->witness, &values, &vectors));
    for (Index k = 0; k < n * n; k++) {
        Ball left = ball_of(creal(matrix_at(&vectors, k % n, 0)));
        Ball right = ball_of(creal(matrix_at(&vectors, k / n, 0)));
        form = ball_add(form, ball_multiply(ball_multiply(left, witness_entry(c, k % n, k / n).re), right));
    }
    *holds = ball_is_positive(ball_negated(form));
    return LMI_OK;
}

static lmi_error check_witness(Arena *arena, Conflict *c, double shift, bool *holds)
{
    Enclosure enclosure = proof_enclosure(c->proof, arena, (Reader){read_witness, c});
    const Expr *expr = c->proof->model.constraints[c->constraint].expr;
    Index n = c->order;
    const Box *image = NULL;
    Box *side = NULL;
    TRY(enclose(&enclosure, expr, &image));
    ALLOCATE(arena, side, n * n);
    for (Index k = 0; k < n * n; k++) {
        Box linear = box_add(image[k % n + k / n * expr->rows], c->floor.entries[k]);
        side[k] = box_add(linear, box_multiply(box_of(shift), witness_entry(c, k % n, k / n)));
    }
    TRY(prove_definite(arena, &c->proof->effort, side, n, true, holds));
    return *holds ? has_negative_direction(arena, c, holds) : LMI_OK;
}

static lmi_error find_witness(Arena *arena, Conflict *c, bool *holds)
{
    static const double shares[] = {0.7, 0.9, 0.3}; /* of the growth */
    double growth = 0;
    TRY(c->is_discrete ? read_discrete_dynamics(arena, c) : read_continuous_dynamics(arena, c));
    TRY(measure_growth(arena, c, &growth));
    for (size_t k = 0; isnormal(growth) && !*holds && k < sizeof shares / sizeof *shares; k++) {
        double shift = 0;
        TRY(context_check(arena_context(arena)));
        TRY(solve_for_witness(arena, c, shares[k] * growth, &shift));
        if (shift > 0)
            TRY(check_witness(arena, c, shift, holds));
    }
    return LMI_OK;
}

static lmi_error prove_conflict(Conflict *c, const Constraint *positive, bool *holds)
{
    const Constraint *other = &c->proof->model.constraints[c->constraint];
    Arena *scratch = NULL;
    Floor of_p = {0};
    TRY(arena_child(c->proof->arena, &scratch));
    TRY(find_floor(scratch, c, positive, &of_p));
    if (of_p.is_semidefinite)
        TRY(find_floor(scratch, c, other, &c->floor));
    if (c->floor.is_semidefinite && (of_p.forces_definite || c->floor.forces_definite))
        TRY(find_witness(scratch, c, holds));
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error search_constraints(Proof *proof, const Constraint *positive)
{
    const Model *model = &proof->model;
    const Variable *p = find_offset_variable(positive->expr);
    if (!p || p->rows > LARGEST_ORDER ||
        positive->kind != (p->rows > 1 ? CONSTRAINT_LMI : CONSTRAINT_INEQUALITY))
        return LMI_OK;
    for (Index k = 0; k < model->summary.constraint_count && !proof->out->verified; k++) {
        const Constraint *other = &model->constraints[k];
        Conflict c = {.proof = proof, .constraint = k, .order = p->rows};
        TRY(effort_spend(&proof->effort, WORK_OF_FINDING_FORM));
        if (other == positive || other->kind != CONSTRAINT_LMI ||
            !find_lyapunov_form(other->expr, p, &c.form))
            continue;
        c.is_discrete = c.form.weight > 0;
        TRY(prove_conflict(&c, positive, &proof->out->verified));
        if (proof->out->verified)
            TRY(sentences_add(proof->lasting, &proof->out->proved,
                              "no %s meets both line %d and line %d, which holds Lyapunov's inequality for "
                              "an unstable system",
                              p->title, positive->node->line, other->node->line));
    }
    return LMI_OK;
}

lmi_error prove_instability(Proof *proof)
{
    for (Index k = 0; k < proof->model.summary.constraint_count && !proof->out->verified; k++)
        TRY(search_constraints(proof, &proof->model.constraints[k]));
    return LMI_OK;
}
