/* The Kalman-Yakubovich-Popov lemma, in the form of Iwasaki and Hara. For σ(λ, Φ) = [λ; 1]'Φ [λ; 1], let Λ
 * hold the λ with σ(λ, Φ) = 0 and σ(λ, Ψ) >= 0, and no pole. Then [G; I]'Π [G; I] < 0 on Λ just when some P
 * and Q > 0 have
 *
 *     [A, B; I, 0]'(Φ ⊗ P + Ψ ⊗ Q) [A, B; I, 0] + [C, D; 0, I]'Π [C, D; 0, I] < 0.
 *
 * The inequalities are strict, so hidden modes do no harm. */
#include "lang/system/calls.h"
#include "src/linalg/control/reduction.h"
#include "src/linalg/matrix/arrange.h"

/* A pole that is this near the boundary, beside the largest, is tested for being on it. */
#define NEAR_BOUNDARY 1e-4

/* In radians to a unit of time, or to a step. */
typedef struct {
    double low, high;
    bool is_discrete;
    bool is_mirrored; /* the claim at -w is the same as at w */
} Band;

lmi_error give_side_by_side(Machine *m, const Matrix *first, const Matrix *second, Index width, Value *out)
{
    const MatrixBlock blocks[] = {{first, 0, 0}, {second, 0, first->cols}};
    Matrix both;
    TRY(matrix_of_blocks(m->scratch, blocks, 2, first->rows, width, &both));
    return give_matrix(m, &both, out);
}

static lmi_error give_hermitian(Machine *m, double first, Scalar corner, double last, Value *out)
{
    Assembly assembly;
    Matrix matrix;
    const Scalar entries[] = {first, conj(corner), corner, last};
    TRY(assembly_start(m->scratch, 2, 2, 4, &assembly));
    for (Index k = 0; k < 4; k++)
        TRY(assembly_add(&assembly, k % 2, k / 2, entries[k]));
    TRY(assembly_finish(&assembly, &matrix));
    return give_matrix(m, &matrix, out);
}

lmi_error give_boundary(Machine *m, bool is_discrete, Value *out)
{
    return is_discrete ? give_hermitian(m, 1, 0, -1, out) : give_hermitian(m, 0, 1, 0, out);
}

lmi_error add_storage_term(Machine *m, const Value *dynamics, const Value *phi, const Value *p, Value *sum)
{
    Value rows[2] = {*dynamics};
    Matrix identity;
    TRY(matrix_identity(m->scratch, value_rows(dynamics), value_cols(dynamics), &identity));
    TRY(give_matrix(m, &identity, &rows[1]));
    FOR_NONZEROS (entry, &phi->constant->matrix) {
        Value left;
        Value term;
        TRY(value_transform(m, EXPR_TRANSPOSE, &rows[entry.row], &left));
        TRY(value_multiply(m, *p, rows[entry.col], &term));
        TRY(value_multiply(m, left, term, &term));
        TRY(value_multiply(m, value_number(entry.value), term, &term));
        TRY(value_binary(m, OP_ADD, sum, &term, sum));
    }
    return LMI_OK;
}

static lmi_error read_band(Call *call, const Lti *g, Band *band)
{
    Machine *m = call->machine;
    const Value *value = &call->arguments[2];
    double top = band->is_discrete ? M_PI : INFINITY;
    Matrix ends;
    band->low = band->is_mirrored ? 0 : -top;
    band->high = top;
    if (call->count < 3)
        return LMI_OK;
    TRY(as_known_matrix(m, value, &ends));
    if (matrix_size(&ends) != 2 || ends.im)
        return REFUSE_VALUE(m, value, BAD_BAND);
    double step = band->is_discrete ? fabs(g->period) : 1;
    band->low = creal(matrix_entry(&ends, 0)) * step;
    band->high = creal(matrix_entry(&ends, 1)) * step;
    if (!(0 <= band->low && band->low < band->high))
        return REFUSE_VALUE(m, value, BAD_BAND);
    band->high = fmin(band->high, top);
    return band->low < top ? LMI_OK : REFUSE_VALUE(m, value, BAND_ABOVE_NYQUIST, M_PI / step);
}

/* A band that reaches either end is joined to its mirror image, which makes Ψ real. */
static lmi_error give_band(Machine *m, const Band *b, Value *out)
{
    bool from_bottom = b->low < 0 || (b->low == 0 && b->is_mirrored);
    bool to_top = b->high == (b->is_discrete ? M_PI : INFINITY);
    double middle = b->low / 2 + b->high / 2;
    *out = value_number(0);
    if (from_bottom && to_top)
        return LMI_OK;
    if (from_bottom)
        return b->is_discrete ? give_hermitian(m, 0, 1, -2 * cos(b->high), out)
                              : give_hermitian(m, -1, 0, b->high * b->high, out);
    if (to_top && b->is_mirrored)
        return b->is_discrete ? give_hermitian(m, 0, -1, 2 * cos(b->low), out)
                              : give_hermitian(m, 1, 0, -b->low * b->low, out);
    if (b->is_discrete)
        return give_hermitian(m, 0, cexp(scalar_of(0, middle)), -2 * cos(b->high - middle), out);
    return to_top ? give_hermitian(m, 0, scalar_of(0, 1), -2 * b->low, out)
                  : give_hermitian(m, -1, scalar_of(0, middle), -b->low * b->high, out);
}

static lmi_error need_no_pole_in(Machine *m, const Lti *g, const Matrix *a, const Band *band)
{
    Matrix poles;
    TRY(spend(m, steps_of_eigen(a, false)));
    TRY(system_poles(m->scratch, a, &poles));
    double near = NEAR_BOUNDARY * fmax(matrix_largest_entry(&poles), band->is_discrete);
    for (Index k = 0; k < poles.rows; k++) {
        Scalar pole = matrix_entry(&poles, k);
        double frequency =
            fmin(fmax(fabs(band->is_discrete ? carg(pole) : cimag(pole)), band->low), band->high);
        Scalar point = band->is_discrete ? cexp(scalar_of(0, frequency)) : scalar_of(0, frequency);
        bool is_pole = cabs(pole - point) <= CANCELLED * cabs(pole);
        if (!is_pole && cabs(pole - point) <= near) {
            TRY(spend(m, 4 * steps_to_solve(a, 1)));
            TRY(system_has_pole_at(m->scratch, a, point, &is_pole));
        }
        if (is_pole)
            return REFUSE(m, POLE_ON_AXIS, lti_name(m, g).text,
                          band->is_discrete ? "unit circle" : "imaginary axis",
                          band->is_discrete ? frequency / fabs(g->period) : frequency);
    }
    return LMI_OK;
}

/* [C, D; 0, I]'Π [C, D; 0, I]. The products stay in the graph, where nothing is rounded. */
static lmi_error give_supply(Machine *m, const System *s, Value pi, Value *out)
{
    Index n = s->a.rows;
    Index inputs = s->d.cols;
    Tile tiles[] = {
        {.rows = s->d.rows, .cols = n + inputs},
        {{.kind = VALUE_NUMBER, .times_identity = true, .number = 1}, s->d.rows, n, inputs, inputs}};
    Value right;
    Value left;
    TRY(give_side_by_side(m, &s->c, &s->d, n + inputs, &tiles[0].value));
    TRY(value_from_tiles(m, tiles, 2, s->d.rows + inputs, n + inputs, &right));
    TRY(value_transform(m, EXPR_TRANSPOSE, &right, &left));
    *out = value_expr(NULL);
    TRY(as_expr(m, &pi, &out->expr));
    TRY(value_multiply(m, *out, right, out));
    return value_multiply(m, left, *out, out);
}

static lmi_error read_multiplier(Call *call, const Lti *g, Value *pi)
{
    Machine *m = call->machine;
    Index order = g->rows + g->cols;
    Matrix constant;
    TRY(need_arithmetic(m, pi));
    TRY(need_no_indeterminate(m, pi));
    if (pi->times_identity)
        TRY(size_identity(m, pi, order));
    if (value_rows(pi) != order || value_cols(pi) != order)
        return REFUSE_VALUE(m, pi, MULTIPLIER_SHAPE, lti_describe(m, g).text, order, order,
                            describe(m, pi).text);
    if (pi->kind == VALUE_EXPR)
        return LMI_OK;
    TRY(as_matrix(m, pi, &constant));
    return call_symmetrize(call, 1, &constant);
}

lmi_error builtin_kyp(Call *call)
{
    Machine *m = call->machine;
    Value *pi = &call->arguments[1];
    Lti g;
    System s;
    TRY(as_lti(m, call->arguments, &g));
    TRY(need_constant_lti(m, &g, "kyp"));
    TRY(read_multiplier(call, &g, pi));
    Band band = {.is_discrete = g.period != 0};
    band.is_mirrored = pi->kind == VALUE_EXPR ? !pi->expr->is_complex : !value_is_complex(pi);
    TRY(read_band(call, &g, &band));
    TRY(system_lump(m->scratch, &g.transfer.proper, &g.transfer.proper));
    TRY(need_no_pole_in(m, &g, &g.transfer.proper.a, &band));
    TRY(system_prune(m->scratch, &g.transfer.proper, &g.transfer.proper));
    TRY(lti_realization(m, &g, &s));
    TRY(give_side_by_side(m, &s.a, &s.b, s.a.rows + g.cols, &call->results[KYP_DYNAMICS]));
    TRY(give_supply(m, &s, *pi, &call->results[KYP_SUPPLY]));
    TRY(give_boundary(m, band.is_discrete, &call->results[KYP_BOUNDARY]));
    return give_band(m, &band, &call->results[KYP_BAND]);
}
