#include "src/linalg/control/transfer.h"

#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"

static Scalar unless_cancelled(Scalar sum, Scalar size)
{
    return fabs(creal(sum)) < CANCELLED * creal(size) ? 0 : sum;
}

lmi_error accumulate_product(Arena *arena, double factor, const Matrix *a, const Matrix *b, Matrix *sum)
{
    if (matrix_nonzeros(a) == 0 || matrix_nonzeros(b) == 0)
        return LMI_OK;
    Arena *scratch = NULL;
    Matrix sizes[3];
    Matrix result = *sum;
    TRY(arena_child(arena, &scratch));
    TRY(matrix_map(scratch, a, scalar_real_size, &sizes[0]));
    TRY(matrix_map(scratch, b, scalar_real_size, &sizes[1]));
    TRY(matrix_map(scratch, sum, scalar_real_size, &sizes[2]));
    TRY(matrix_add_product(scratch, fabs(factor), &sizes[0], &sizes[1], &sizes[2]));
    TRY(matrix_add_product(scratch, factor, a, b, &result));
    TRY(matrix_zip(scratch, &result, &sizes[2], unless_cancelled, &result));
    TRY(matrix_copy(arena, &result, sum));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error coefficients_new(Arena *arena, Index count, Index rows, Index cols, Matrix **out)
{
    ALLOCATE(arena, *out, count);
    TRY(matrix_filled(arena, rows, cols, 0, *out));
    for (Index k = 1; k < count; k++)
        (*out)[k] = **out;
    return LMI_OK;
}

void transfer_set_polynomial(Transfer *g, Matrix *coefficients, Index count)
{
    g->proper.d = coefficients[0];
    g->powers = coefficients + 1;
    for (g->degree = count - 1; g->degree > 0 && matrix_nonzeros(&coefficients[g->degree]) == 0;)
        g->degree--;
}

/* s (sI - A)⁻¹ = I + (sI - A)⁻¹ A */
lmi_error fold_input_powers(Arena *arena, const Matrix *a, const Matrix *c, Matrix *b, Index degree,
                            Matrix *d)
{
    for (Index k = degree; k > 0; k--) {
        TRY(accumulate_product(arena, 1, c, &b[k], &d[k - 1]));
        TRY(accumulate_product(arena, 1, a, &b[k], &b[k - 1]));
    }
    return LMI_OK;
}

lmi_error transfer_of_gain(Arena *arena, const Matrix *gain, bool is_discrete, Transfer *out)
{
    *out = (Transfer){.proper = {.d = *gain, .is_discrete = is_discrete}};
    TRY(matrix_filled(arena, 0, 0, 0, &out->proper.a));
    TRY(matrix_filled(arena, 0, gain->cols, 0, &out->proper.b));
    return matrix_filled(arena, gain->rows, 0, 0, &out->proper.c);
}

lmi_error transfer_copy(Arena *arena, const Transfer *g, Transfer *out)
{
    *out = *g;
    Matrix *parts[] = {&out->proper.a, &out->proper.b, &out->proper.c, &out->proper.d};
    for (int k = 0; k < 4; k++)
        TRY(matrix_copy(arena, parts[k], parts[k]));
    DUPLICATE(arena, out->powers, out->powers, out->degree);
    for (Index k = 0; k < out->degree; k++)
        TRY(matrix_copy(arena, &out->powers[k], &out->powers[k]));
    if (!out->factors)
        return LMI_OK;
    Factors *factors = NULL;
    DUPLICATE(arena, factors, out->factors, 1);
    DUPLICATE(arena, factors->zeros.at, factors->zeros.at, factors->zeros.count);
    DUPLICATE(arena, factors->poles.at, factors->poles.at, factors->poles.count);
    out->factors = factors;
    return LMI_OK;
}

bool transfer_is_finite(const Transfer *g)
{
    for (Index k = 0; k <= g->degree; k++)
        if (!matrix_is_finite(transfer_coefficient(g, k)))
            return false;
    return matrix_is_finite(&g->proper.a) && matrix_is_finite(&g->proper.b) && matrix_is_finite(&g->proper.c);
}

/* The input matrix of G's states in G H, and what H's powers of s add to the feedthrough. */
static lmi_error drive_through(Arena *arena, const System *g, const Transfer *h, Matrix *d, Matrix *out)
{
    Matrix *b = NULL;
    TRY(coefficients_new(arena, h->degree + 1, g->a.rows, transfer_cols(h), &b));
    for (Index k = 0; k <= h->degree; k++)
        TRY(accumulate_product(arena, 1, &g->b, transfer_coefficient(h, k), &b[k]));
    TRY(fold_input_powers(arena, &g->a, &g->c, b, h->degree, d));
    *out = b[0];
    return LMI_OK;
}

/* Likewise the output matrix of H's states, by Horner's rule. */
static lmi_error see_through(Arena *arena, const Transfer *g, const System *h, Matrix *d, Matrix *out)
{
    Matrix *c = NULL;
    TRY(coefficients_new(arena, g->degree + 1, transfer_rows(g), h->a.rows, &c));
    for (Index k = g->degree; k >= 0; k--) {
        TRY(accumulate_product(arena, 1, transfer_coefficient(g, k), &h->c, &c[k]));
        if (k > 0) {
            TRY(accumulate_product(arena, 1, &c[k], &h->b, &d[k - 1]));
            TRY(accumulate_product(arena, 1, &c[k], &h->a, &c[k - 1]));
        }
    }
    *out = c[0];
    return LMI_OK;
}

lmi_error transfer_series(Arena *arena, const Transfer *g, const Transfer *h, Transfer *out)
{
    Index first = transfer_order(g);
    Index n = first + transfer_order(h);
    Index count = g->degree + h->degree + 1;
    Transfer result = {.proper.is_discrete = g->proper.is_discrete,
                       .has_given_states = g->has_given_states || h->has_given_states};
    Matrix *d = NULL;
    Matrix b;
    Matrix c;
    Matrix coupling;
    TRY(coefficients_new(arena, count, transfer_rows(g), transfer_cols(h), &d));
    for (Index i = 0; i <= g->degree; i++) {
        TRY(context_check(arena_context(arena)));
        for (Index j = 0; j <= h->degree; j++)
            TRY(accumulate_product(arena, 1, transfer_coefficient(g, i), transfer_coefficient(h, j),
                                   &d[i + j]));
    }
    TRY(drive_through(arena, &g->proper, h, d, &b));
    TRY(see_through(arena, g, &h->proper, d, &c));
    TRY(matrix_filled(arena, first, n - first, 0, &coupling));
    TRY(accumulate_product(arena, 1, &g->proper.b, &h->proper.c, &coupling));
    const MatrixBlock dynamics[] = {
        {&g->proper.a, 0, 0}, {&coupling, 0, first}, {&h->proper.a, first, first}};
    TRY(matrix_of_blocks(arena, dynamics, 3, n, n, &result.proper.a));
    TRY(matrix_of_blocks(arena, (MatrixBlock[]){{&b, 0, 0}, {&h->proper.b, first, 0}}, 2, n, b.cols,
                         &result.proper.b));
    TRY(matrix_of_blocks(arena, (MatrixBlock[]){{&g->proper.c, 0, 0}, {&c, 0, first}}, 2, c.rows, n,
                         &result.proper.c));
    transfer_set_polynomial(&result, d, count);
    *out = result;
    return LMI_OK;
}

lmi_error transfer_between(Arena *arena, const Matrix *left, const Transfer *g, const Matrix *right,
                           Transfer *out)
{
    Transfer gain;
    *out = *g;
    if (left) {
        TRY(transfer_of_gain(arena, left, out->proper.is_discrete, &gain));
        TRY(transfer_series(arena, &gain, out, out));
    }
    if (!right)
        return LMI_OK;
    TRY(transfer_of_gain(arena, right, out->proper.is_discrete, &gain));
    return transfer_series(arena, out, &gain, out);
}

static lmi_error add_selected(Assembly *assembly, const Matrix *m, const Selection *rows,
                              const Selection *cols)
{
    FOR_NONZEROS (entry, m)
        TRY(assembly_add(assembly, selection_at(rows, entry.row), selection_at(cols, entry.col),
                         entry.value));
    return LMI_OK;
}

static lmi_error assemble_coefficient(Arena *arena, const Placement *placements, Index count, Index power,
                                      Matrix *out)
{
    Assembly sum;
    Assembly size;
    Matrix sizes;
    TRY(assembly_start(arena, out->rows, out->cols, count, &sum));
    TRY(assembly_start(arena, out->rows, out->cols, count, &size));
    for (const Placement *p = placements; p < placements + count; p++) {
        if (power > p->part.degree)
            continue;
        TRY(matrix_map(arena, transfer_coefficient(&p->part, power), scalar_real_size, &sizes));
        TRY(add_selected(&sum, transfer_coefficient(&p->part, power), &p->rows, &p->cols));
        TRY(add_selected(&size, &sizes, &p->rows, &p->cols));
    }
    TRY(assembly_finish(&sum, out));
    TRY(assembly_finish(&size, &sizes));
    return matrix_zip(arena, out, &sizes, unless_cancelled, out);
}

lmi_error transfer_assemble(Arena *arena, const Placement *placements, Index count, Index rows, Index cols,
                            Transfer *out)
{
    Transfer result = {.proper.is_discrete = placements->part.proper.is_discrete};
    Index n = 0;
    Index degree = 0;
    Index stored = 0;
    for (const Placement *p = placements; p < placements + count; p++) {
        n += transfer_order(&p->part);
        stored += matrix_stored(&p->part.proper.a);
        degree = index_max(degree, p->part.degree);
        result.has_given_states |= p->part.has_given_states;
    }
    Assembly a;
    Assembly b;
    Assembly c;
    TRY(assembly_start(arena, n, n, stored, &a));
    TRY(assembly_start(arena, n, cols, n, &b));
    TRY(assembly_start(arena, rows, n, n, &c));
    Selection states = {0};
    for (const Placement *p = placements; p < placements + count; p++) {
        states = (Selection){.count = transfer_order(&p->part), .first = states.first + states.count};
        TRY(add_selected(&a, &p->part.proper.a, &states, &states));
        TRY(add_selected(&b, &p->part.proper.b, &states, &p->cols));
        TRY(add_selected(&c, &p->part.proper.c, &p->rows, &states));
    }
    TRY(assembly_finish(&a, &result.proper.a));
    TRY(assembly_finish(&b, &result.proper.b));
    TRY(assembly_finish(&c, &result.proper.c));
    Matrix *d = NULL;
    TRY(coefficients_new(arena, degree + 1, rows, cols, &d));
    for (Index k = 0; k <= degree; k++)
        TRY(assemble_coefficient(arena, placements, count, k, &d[k]));
    transfer_set_polynomial(&result, d, degree + 1);
    *out = result;
    return LMI_OK;
}

lmi_error transfer_select(Arena *arena, const Transfer *g, const Selection *rows, const Selection *cols,
                          Transfer *out)
{
    Transfer result = *g;
    Selection states = {.count = transfer_order(g)};
    Matrix *d = NULL;
    ALLOCATE(arena, d, g->degree + 1);
    for (Index k = 0; k <= g->degree; k++)
        TRY(matrix_select(arena, transfer_coefficient(g, k), rows, cols, &d[k]));
    TRY(matrix_select(arena, &g->proper.b, &states, cols, &result.proper.b));
    TRY(matrix_select(arena, &g->proper.c, rows, &states, &result.proper.c));
    transfer_set_polynomial(&result, d, g->degree + 1);
    result.factors = rows->count == 1 && cols->count == 1 ? g->factors : NULL;
    *out = result;
    return LMI_OK;
}

lmi_error system_transpose(Arena *arena, const System *system, System *out)
{
    System s = *system;
    out->is_discrete = s.is_discrete;
    TRY(matrix_transpose(arena, &s.a, false, &out->a));
    TRY(matrix_transpose(arena, &s.c, false, &out->b));
    TRY(matrix_transpose(arena, &s.b, false, &out->c));
    return matrix_transpose(arena, &s.d, false, &out->d);
}

lmi_error transfer_transpose(Arena *arena, const Transfer *g, Transfer *out)
{
    *out = *g;
    DUPLICATE(arena, out->powers, out->powers, out->degree);
    for (Index k = 0; k < out->degree; k++)
        TRY(matrix_transpose(arena, &out->powers[k], false, &out->powers[k]));
    return system_transpose(arena, &out->proper, &out->proper);
}

lmi_error transfer_mirror(Arena *arena, const Transfer *g, Transfer *out)
{
    *out = *g;
    out->factors = NULL;
    DUPLICATE(arena, out->powers, out->powers, out->degree);
    for (Index k = 0; k < out->degree; k += 2)
        TRY(matrix_scale(arena, &out->powers[k], -1, &out->powers[k]));
    TRY(matrix_scale(arena, &out->proper.a, -1, &out->proper.a));
    return matrix_scale(arena, &out->proper.b, -1, &out->proper.b);
}
