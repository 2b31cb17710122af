#include "src/linalg/control/balance.h"
#include "src/linalg/control/reduction.h"
#include "src/linalg/control/response.h"
#include "src/linalg/matrix/arithmetic.h"

typedef long double _Complex LongScalar; /* for its range of exponents */

static LongScalar product_at(const Roots *roots, Scalar point)
{
    LongScalar product = 1;
    for (const Scalar *root = roots->at; root < roots->at + roots->count; root++)
        product *= (LongScalar)(point - *root) * (scalar_is_real(*root) ? 1 : point - conj(*root));
    return product;
}

static lmi_error response_off_poles(Arena *arena, const Transfer *g, double frequency, Matrix *out,
                                    bool *is_pole)
{
    bool is_discrete = g->proper.is_discrete;
    Scalar point = is_discrete ? cexp(scalar_of(0, frequency)) : scalar_of(0, frequency);
    *is_pole = false;
    if (g->factors && isfinite(frequency)) {
        LongScalar denominator = product_at(&g->factors->poles, point);
        *is_pole = denominator == 0;
        LongScalar value = g->factors->gain * product_at(&g->factors->zeros, point) / denominator;
        return matrix_filled(arena, 1, 1, (Scalar)value, out);
    }
    System balanced;
    TRY(balance_system(arena, &g->proper, &balanced));
    if (transfer_order(g) > 0 && isfinite(frequency))
        TRY(system_has_pole_at(arena, &balanced.a, point, is_pole));
    *is_pole |= isinf(frequency) && g->degree > 0;
    if (*is_pole)
        return LMI_OK;
    TRY(response_matrix(arena, &balanced, is_discrete ? tan(frequency / 2) : frequency, out));
    Scalar power = 1;
    for (Index k = 0; k < g->degree; k++) {
        Matrix term;
        power *= point;
        TRY(matrix_scale(arena, &g->powers[k], power, &term));
        TRY(matrix_zip(arena, out, &term, scalar_add, out));
    }
    return LMI_OK;
}

static lmi_error response_of_entry(Arena *arena, const Transfer *g, Index row, Index col, double frequency,
                                   Scalar *out)
{
    Arena *scratch = NULL;
    Transfer entry;
    Matrix value;
    bool is_pole = false;
    TRY(arena_child(arena, &scratch));
    TRY(transfer_select(scratch, g, &(Selection){.count = 1, .first = row},
                        &(Selection){.count = 1, .first = col}, &entry));
    TRY(transfer_minimal(scratch, &entry, HIDDEN_MODE, &entry));
    TRY(response_off_poles(scratch, &entry, frequency, &value, &is_pole));
    *out = is_pole ? INFINITY : matrix_at(&value, 0, 0);
    arena_free(scratch);
    return LMI_OK;
}

/* A pole of the realization may be hidden from some entries, or from all. */
lmi_error transfer_response(Arena *arena, const Transfer *g, double frequency, Matrix *out)
{
    Transfer lumped = *g;
    Assembly assembly;
    bool is_pole = false;
    TRY(system_lump(arena, &g->proper, &lumped.proper));
    TRY(response_off_poles(arena, &lumped, frequency, out, &is_pole));
    if (!is_pole)
        return frequency == 0 ? matrix_map(arena, out, scalar_real, out) : LMI_OK;
    TRY(assembly_start(arena, transfer_rows(g), transfer_cols(g), matrix_size(&g->proper.d), &assembly));
    for (Index col = 0; col < transfer_cols(g); col++) {
        for (Index row = 0; row < transfer_rows(g); row++) {
            Scalar entry = 0;
            TRY(response_of_entry(arena, &lumped, row, col, frequency, &entry));
            TRY(assembly_add(&assembly, row, col, frequency == 0 ? creal(entry) : entry));
        }
    }
    return assembly_finish(&assembly, out);
}
