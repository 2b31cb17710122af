#include "src/linalg/control/factors.h"

lmi_error transfer_factors(Arena *arena, const Transfer *g, Index most_degree, const Factors **out)
{
    Factors *factors = NULL;
    *out = g->factors;
    if (g->factors || transfer_order(g) > 0 || g->degree > most_degree || transfer_rows(g) != 1 ||
        transfer_cols(g) != 1)
        return LMI_OK;
    ALLOCATE(arena, factors, 1);
    factors->gain = scalar_coefficient(g, g->degree);
    *out = factors;
    return polynomial_roots(arena, g, &factors->zeros);
}

static lmi_error join_roots(Arena *arena, Roots first, Roots second, Roots *out)
{
    TRY(roots_new(arena, first.count + second.count, out));
    for (Index k = 0; k < first.count + second.count; k++)
        out->at[out->count++] = k < first.count ? first.at[k] : second.at[k - first.count];
    return LMI_OK;
}

/* Roots are listed from the input's side. */
lmi_error factors_product(Arena *arena, const Factors *f, const Factors *g, Factors *out)
{
    Factors product = {.gain = f->gain * g->gain};
    if (product.gain != 0)
        TRY(join_roots(arena, g->zeros, f->zeros, &product.zeros));
    TRY(join_roots(arena, g->poles, f->poles, &product.poles));
    *out = product;
    return LMI_OK;
}

/* A root's size is its distance from frequency 0, so that a fast sampling does not make all roots alike. */
static Index find_match(const Roots *zeros, Scalar pole, double tolerance, bool is_discrete)
{
    Index best = NO_INDEX;
    double reach = tolerance * cabs(pole - is_discrete) + (is_discrete ? CANCELLED : 0);
    for (Index k = 0; k < zeros->count; k++) {
        double distance = cabs(zeros->at[k] - pole);
        if (scalar_is_real(zeros->at[k]) == scalar_is_real(pole) && distance <= reach) {
            best = k;
            reach = distance;
        }
    }
    return best;
}

lmi_error factors_cancel(Arena *arena, const Factors *f, double tolerance, bool is_discrete, Factors *out)
{
    Factors rest = {.gain = f->gain};
    TRY(join_roots(arena, f->zeros, (Roots){0}, &rest.zeros));
    TRY(roots_new(arena, f->poles.count, &rest.poles));
    for (Index k = 0; k < f->poles.count && f->gain != 0; k++) {
        Index match = find_match(&rest.zeros, f->poles.at[k], tolerance, is_discrete);
        if (match == NO_INDEX)
            rest.poles.at[rest.poles.count++] = f->poles.at[k];
        else
            rest.zeros.at[match] = rest.zeros.at[--rest.zeros.count];
    }
    *out = rest;
    return LMI_OK;
}

lmi_error transfer_of_polynomial(Arena *arena, const Matrix *coefficients, bool is_discrete, Transfer *out)
{
    Index count = matrix_size(coefficients);
    Matrix *d = NULL;
    TRY(coefficients_new(arena, index_max(count, 1), 1, 1, &d));
    for (Index k = 0; k < count; k++)
        TRY(matrix_filled(arena, 1, 1, matrix_entry(coefficients, count - 1 - k), &d[k]));
    TRY(transfer_of_gain(arena, d, is_discrete, out));
    transfer_set_polynomial(out, d, index_max(count, 1));
    return LMI_OK;
}

/* p(-x) / p(x) at x = delay s, where p has the coefficient (2n - k)! / (k! (n - k)!) at x^k. */
lmi_error factors_of_delay(Arena *arena, double delay, Index order, Factors *out)
{
    Matrix coefficients;
    Transfer p;
    TRY(matrix_new(arena, 1, order + 1, false, &coefficients));
    coefficients.re[0] = 1;
    for (Index k = order; k > 0; k--)
        coefficients.re[order - k + 1] =
            coefficients.re[order - k] * (double)(k * (2 * order - k + 1)) / (double)(order - k + 1);
    TRY(transfer_of_polynomial(arena, &coefficients, false, &p));
    *out = (Factors){.gain = order % 2 == 0 ? 1 : -1};
    TRY(polynomial_roots(arena, &p, &out->poles));
    TRY(roots_new(arena, out->poles.count, &out->zeros));
    for (Index k = 0; k < out->poles.count; k++) {
        out->poles.at[k] /= delay;
        out->zeros.at[out->zeros.count++] = -conj(out->poles.at[k]);
    }
    return LMI_OK;
}
