/* The proof that an exact certificate of infeasibility lies near the solver's.
 *
 * The constraints are F(x) = F0 + sum x_i F_i in their cones. Multipliers Z leave the residuals
 * r_i = <Z, F_i>. With the Gram matrix G_ij = <F_i, F_j>, a change of norm sqrt(r' inv(G) r) removes them,
 * and that is below d if [G, r; r', d^2] > 0. If each Z within d is in its cone and has <Z, F0> < 0, no x is
 * feasible. With a strict constraint among them, <Z, F0> = 0 is enough. */
#include "src/verify/definite.h"
#include "src/verify/proof.h"

enum { MOST_COEFFICIENTS = 1000000, MOST_UNKNOWNS = 300, DISTANCES_TRIED = 20 };

/* Smaller multipliers, relative to the largest, are left out. */
static const double negligible = 1e-7;

typedef struct {
    const Constraint *constraint;
    Index first; /* its place in a vector of all the parts' entries */
} Part;

typedef struct {
    Proof *proof;
    Part *parts;
    Index part_count, length;
    double largest;
    Box *multipliers, *constant;
    Box **columns; /* the F_i that are not zero */
    Index column_count, column_room;
    Index key; /* of the one unknown that is read as 1, or NO_INDEX */
} Certificate;

static lmi_error refuse(const Certificate *c, const char *reason)
{
    return FAIL(arena_context(c->proof->arena), NOWHERE, "%s", reason);
}

static lmi_error add_part(Certificate *c, const Constraint *constraint, const Matrix *z, Index *room)
{
    Index first = c->length;
    if (z->rows != constraint->expr->rows || z->cols != constraint->expr->cols || !matrix_is_finite(z))
        return refuse(c, "a multiplier is missing");
    c->parts[c->part_count++] = (Part){constraint, first};
    c->length += matrix_size(z);
    RESERVE(c->proof->arena, c->multipliers, *room, c->length);
    bool is_slack = constraint->kind == CONSTRAINT_INEQUALITY;
    FOR_NONZEROS (entry, z)
        if (!is_slack || creal(entry.value) > negligible * c->largest)
            c->multipliers[first + entry.row + entry.col * z->rows] =
                box_of(is_slack ? creal(entry.value) : entry.value);
    return LMI_OK;
}

static lmi_error read_multipliers(Certificate *c, const Point *point)
{
    const Model *model = &c->proof->model;
    Index count = model->summary.constraint_count;
    Index room = 0;
    Matrix *z = NULL;
    ALLOCATE(c->proof->arena, z, count);
    ALLOCATE(c->proof->arena, c->parts, count);
    for (Index k = 0, entries = 0; k < count; k++) {
        entries += expr_size(model->constraints[k].expr);
        if (entries > MOST_COEFFICIENTS)
            return refuse(c, "the certificate is too large");
        TRY(point_multiplier(c->proof->arena, point, k, &z[k]));
        c->largest = fmax(c->largest, matrix_largest_entry(&z[k]));
    }
    for (Index k = 0; k < count; k++)
        if (matrix_largest_entry(&z[k]) > negligible * c->largest)
            TRY(add_part(c, &model->constraints[k], &z[k], &room));
    return c->part_count > 0 ? LMI_OK : refuse(c, "the certificate has no multipliers");
}

static lmi_error read_unit(void *user, const Expr *variable, Box *entries)
{
    const Certificate *c = user;
    const Expr *solved = NULL;
    TRY(find_solved_variable(c->proof, variable, &solved));
    for (Index k = 0; c->key != NO_INDEX && k < expr_size(variable); k++) {
        double sign = 1;
        if (variable_key(variable->variable, k % variable->rows, k / variable->rows, &sign) == c->key)
            entries[k] = box_of(sign);
    }
    return LMI_OK;
}

/* What a multiplier meets: an LMI's Hermitian part, and the real part of an inequality that is used. */
static Box paired_entry(const Certificate *c, const Part *part, const Box *entries, Index k)
{
    Index rows = part->constraint->expr->rows;
    if (part->constraint->kind == CONSTRAINT_LMI)
        return hermitian_entry(entries, rows, k % rows, k / rows);
    if (part->constraint->kind == CONSTRAINT_EQUALITY)
        return entries[k];
    return box_is_zero(c->multipliers[part->first + k]) ? (Box){0} : (Box){.re = entries[k].re};
}

static lmi_error evaluate_at_unit(Certificate *c, Index key, Box *out)
{
    Arena *scratch = NULL;
    TRY(arena_child(c->proof->arena, &scratch));
    Enclosure enclosure = proof_enclosure(c->proof, scratch, (Reader){read_unit, c});
    enclosure.is_affine = true;
    c->key = key;
    for (const Part *part = c->parts; part < c->parts + c->part_count; part++) {
        const Box *entries = NULL;
        TRY(enclose(&enclosure, part->constraint->expr, &entries));
        for (Index k = 0; k < expr_size(part->constraint->expr); k++)
            out[part->first + k] = paired_entry(c, part, entries, k);
    }
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error add_column(Certificate *c, Index key)
{
    Box *column = NULL;
    bool is_zero = true;
    ALLOCATE(c->proof->arena, column, c->length);
    TRY(evaluate_at_unit(c, key, column));
    for (Index k = 0; k < c->length; k++) {
        column[k] = box_subtract(column[k], c->constant[k]);
        is_zero &= box_is_zero(column[k]);
    }
    RESERVE(c->proof->arena, c->columns, c->column_room, c->column_count + 1);
    if (!is_zero)
        c->columns[c->column_count++] = column;
    return LMI_OK;
}

static lmi_error read_coefficients(Certificate *c)
{
    Index keys[MOST_UNKNOWNS];
    Index count = 0;
    for (Index number = 0; number < c->proof->variable_count; number++) {
        const Variable *variable = c->proof->variables[number]->variable;
        for (Index k = 0; k < variable->rows * variable->cols; k++) {
            double sign = 1;
            if (variable_key(variable, k % variable->rows, k / variable->rows, &sign) !=
                variable->first_key + k)
                continue;
            if (count == MOST_UNKNOWNS)
                return FAIL(arena_context(c->proof->arena), NOWHERE,
                            "certificates are proved for up to %d unknowns", MOST_UNKNOWNS);
            if (count * c->length > MOST_COEFFICIENTS)
                return refuse(c, "the certificate is too large");
            keys[count++] = variable->first_key + k;
        }
    }
    ALLOCATE(c->proof->arena, c->constant, c->length);
    TRY(evaluate_at_unit(c, NO_INDEX, c->constant));
    for (Index k = 0; k < count; k++)
        TRY(add_column(c, keys[k]));
    return LMI_OK;
}

static Ball inner_product(const Certificate *c, const Box *a, const Box *b)
{
    Ball sum = {0};
    for (Index k = 0; k < c->length; k++)
        if (!box_is_zero(a[k]) && !box_is_zero(b[k]))
            sum = ball_add(sum, box_multiply(box_conjugate(a[k]), b[k]).re);
    return sum;
}

/* Whether all multipliers within the distance are in the part's cone, and whether none of them is zero. */
static lmi_error stays_in_cone(const Certificate *c, const Part *part, double distance, bool *stays,
                               bool *is_nonzero)
{
    const Expr *expr = part->constraint->expr;
    bool is_lmi = part->constraint->kind == CONSTRAINT_LMI;
    Arena *scratch = NULL;
    Box *z = NULL;
    TRY(arena_child(c->proof->arena, &scratch));
    DUPLICATE(scratch, z, c->multipliers + part->first, expr_size(expr));
    for (Index k = 0; k < expr_size(expr); k += is_lmi ? expr->rows + 1 : 1) {
        if (!is_lmi && box_is_zero(z[k]))
            continue;
        z[k].re = ball_subtract(z[k].re, ball_of(distance));
        *stays &= ball_is_nonnegative(z[k].re);
        *is_nonzero |= ball_is_positive(z[k].re);
    }
    if (is_lmi && *stays)
        TRY(prove_definite(scratch, &c->proof->effort, z, expr->rows, false, stays));
    arena_free(scratch);
    return LMI_OK;
}

/* Whether all multipliers within the distance that have no residual are certificates. */
static lmi_error tolerates(const Certificate *c, double distance, bool *holds)
{
    Ball reach = ball_multiply(ball_of(distance), ball_sqrt(inner_product(c, c->constant, c->constant)));
    Ball deficit = ball_negated(ball_add(inner_product(c, c->multipliers, c->constant), reach));
    bool is_strict = ball_is_positive(deficit);
    *holds = ball_is_nonnegative(deficit);
    for (const Part *part = c->parts; *holds && part < c->parts + c->part_count; part++) {
        bool is_nonzero = false;
        if (part->constraint->kind != CONSTRAINT_EQUALITY)
            TRY(stays_in_cone(c, part, distance, holds, &is_nonzero));
        is_strict |= is_nonzero && part->constraint->strict && part->constraint->waived == 0;
    }
    *holds &= is_strict;
    return LMI_OK;
}

static lmi_error has_correction(const Certificate *c, double distance, bool *holds)
{
    Index last = c->column_count;
    Index order = last + 1;
    Box *gram = NULL;
    ALLOCATE(c->proof->arena, gram, order * order);
    for (Index col = 0; col < last; col++) {
        TRY(effort_spend(&c->proof->effort, (double)(order * c->length)));
        for (Index row = col; row < order; row++) {
            Ball entry = inner_product(c, row < last ? c->columns[row] : c->multipliers, c->columns[col]);
            gram[row + col * order].re = gram[col + row * order].re = entry;
        }
    }
    gram[last + last * order].re = ball_multiply(ball_of(distance), ball_of(distance));
    return prove_definite(c->proof->arena, &c->proof->effort, gram, order, true, holds);
}

static lmi_error find_exact_certificate(const Certificate *c, bool *holds)
{
    bool is_exact = true;
    for (Index k = 0; k < c->column_count; k++)
        is_exact &= ball_is_zero(inner_product(c, c->multipliers, c->columns[k]));
    if (is_exact)
        return tolerates(c, 0, holds);
    for (int k = 1; k <= DISTANCES_TRIED; k++) {
        double distance = ldexp(c->largest, -2 * k);
        TRY(tolerates(c, distance, holds));
        if (*holds)
            return has_correction(c, distance, holds);
    }
    return LMI_OK;
}

lmi_error prove_certificate(Proof *proof, const Point *point)
{
    Certificate c = {.proof = proof};
    bool holds = false;
    TRY(read_multipliers(&c, point));
    TRY(read_coefficients(&c));
    TRY(find_exact_certificate(&c, &holds));
    if (!holds)
        return refuse(&c, "no exact certificate was found near the solver's; the conflict may be marginal, "
                          "or its multipliers singular");
    proof->out->verified = true;
    return sentences_add(proof->lasting, &proof->out->proved,
                         "no point meets the constraints: an exact certificate lies near the solver's");
}
