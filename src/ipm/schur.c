#include <math.h>

#include "src/ipm/schur_parts.h"

/* Flops in a second, roughly. Only their ratios to the other predictions matter. */
#define DENSE_RATE 6e10

static double dense_seconds(const Schur *schur)
{
    double size = (double)(schur->m + schur->free_count);
    double seconds = size * size * (size / 3 / DENSE_RATE + 5e-9);
    for (Index k = 0; k < schur->dyads.bundle_count; k++)
        seconds += bundle_seconds(&schur->dyads.bundles[k]);
    return seconds;
}

lmi_error schur_new(Arena *arena, const Problem *problem, Element *elements, Schur **out)
{
    Schur *schur = NULL;
    Index room = 0;
    ALLOCATE(arena, schur, 1);
    *schur =
        (Schur){.arena = arena, .problem = problem, .elements = elements, .m = problem_constraints(problem)};
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count && cone->kind == CONE_FREE; e++) {
            RESERVE(arena, schur->free_entry, room, schur->free_count + 1);
            schur->free_entry[schur->free_count++] = e;
        }
    }

    ALLOCATE(arena, schur->free_work, schur->free_count);
    TRY(dyads_new(arena, problem, &schur->dyads));
    TRY(sparse_system_analyze(schur, dense_seconds(schur)));
    schur->is_sparse = schur->sparse.arena != NULL;
    *out = schur;
    return LMI_OK;
}

double schur_factor_seconds(const Schur *schur)
{
    return schur->is_sparse ? schur->sparse.seconds : dense_seconds(schur);
}

double schur_bytes(const Schur *schur)
{
    double size = (double)(schur->m + schur->free_count);
    return schur->is_sparse ? 56 * cholesky_entries(schur->sparse.cholesky) : 8 * size * size;
}

lmi_error schur_allocate(Schur *schur)
{
    return schur->is_sparse ? sparse_system_allocate(schur) : dense_system_allocate(schur);
}

void schur_clear(Schur *schur)
{
    if (schur->is_sparse)
        vector_zero(sparse_count(&schur->sparse.lower), schur->sparse.values);
    else
        vector_zero(schur->m * schur->m, schur->dense.matrix);
}

bool schur_is_sparse(const Schur *schur)
{
    return schur->is_sparse;
}

Dense schur_matrix(const Schur *schur)
{
    return dense_square(schur->m, schur->dense.matrix);
}

void schur_add_column(Schur *schur, const Element *element, Index i, const Real *column)
{
    Real *target = schur->sparse.values;
    const Index *place = element->constraint;
    if (schur->is_sparse)
        place = element->place + triangle_position(element->count, 0, i);
    else
        target = schur->dense.matrix + element->constraint[i] * schur->m;
    for (Index j = i; j < element->count; j++)
        target[place[j]] += column[j];
}

Dyad *schur_dyads(Schur *schur, const Cone *cone)
{
    return schur->dyads.of_cone[cone - schur->problem->cones];
}

static void add_bundles(Schur *schur, Index first, Index end)
{
    for (const Bundle *bundle = schur->dyads.bundles + first; bundle < schur->dyads.bundles + end; bundle++)
        if (!sparse_system_leaves_out(schur, bundle))
            bundle_add(schur, bundle);
}

static double typical_diagonal(const Schur *schur, const Real *diagonal, Index stride)
{
    double logarithms = 0;
    double count = 0;
    for (Index i = 0; i < schur->m; i++) {
        logarithms += diagonal[i * stride] > 0 ? log((double)diagonal[i * stride]) : 0;
        count += diagonal[i * stride] > 0;
    }
    return exp(logarithms / fmax(count, 1));
}

/* Each column gets the largest weight that swamps none of the diagonal entries that it touches. */
void weigh_free_columns(Schur *schur, const Real *diagonal, Index stride)
{
    double typical = 0;
    for (Index f = 0; f < schur->free_count; f++) {
        Dyad *dyad = free_bundle(schur, f)->first;
        Real inverse = 0;
        for (Index p = 0; p < dyad->count; p++) {
            double touched = magnitude(diagonal[dyad->row[p] * stride]);
            typical = touched > 0 || typical > 0 ? typical : typical_diagonal(schur, diagonal, stride);
            inverse += dyad->value[p] * dyad->value[p] / (touched > 0 ? touched : typical);
        }
        dyad->weight = inverse > 0 ? 1 / inverse : 1;
    }
}

void add_free_columns(Schur *schur, const Real *diagonal, Index stride)
{
    weigh_free_columns(schur, diagonal, stride);
    add_bundles(schur, schur->dyads.first_free, schur->dyads.bundle_count);
}

double first_shift(const Schur *schur)
{
    return schur->shift > LEAST_SCHUR_SHIFT ? schur->shift / 10 : 0;
}

double next_shift(double shift)
{
    return fmax(10 * shift, LEAST_SCHUR_SHIFT);
}

lmi_error schur_factor(Schur *schur, bool *factored)
{
    add_bundles(schur, 0, schur->dyads.first_free);
    TRY(context_check(arena_context(schur->arena)));
    if (schur->is_sparse)
        return sparse_system_factor(schur, factored);
    *factored = dense_system_factor(schur);
    return LMI_OK;
}

lmi_error schur_solve(Schur *schur, Real *dy, Real *dx)
{
    for (Index f = 0; f < schur->free_count; f++) {
        const Dyad *dyad = free_bundle(schur, f)->first;
        Real factor = sparse_system_leaves_out(schur, free_bundle(schur, f))
                          ? 0
                          : dyad->weight * dx[schur->free_entry[f]];
        for (Index p = 0; p < dyad->count; p++)
            dy[dyad->row[p]] += factor * dyad->value[p];
    }
    if (schur->is_sparse)
        return sparse_system_solve(schur, dy, dx);
    dense_system_solve(schur, dy, dx);
    return LMI_OK;
}
