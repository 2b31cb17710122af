#include <math.h>

#include "src/ipm/schur_parts.h"

/* Flops in a second, roughly. Only their ratios to the other predictions matter. */
#define DENSE_RATE 6e10
#define SUPERNODAL_RATE 2e10
#define SIMPLICIAL_RATE 2e9

static double dense_seconds(const Schur *schur)
{
    double size = (double)(schur->m + schur->free_count);
    return size * size * (size / 3 / DENSE_RATE + 5e-9);
}

static double sparse_seconds(const Schur *schur)
{
    const SparseSystem *sparse = &schur->sparse;
    double rate = sparse->size > schur->m ? SIMPLICIAL_RATE : SUPERNODAL_RATE;
    return cholesky_flops(sparse->cholesky) / rate + 3e-8 * cholesky_entries(sparse->cholesky);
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
    ALLOCATE(arena, schur->free_weight, schur->free_count);
    ALLOCATE(arena, schur->free_work, schur->free_count);
    TRY(sparse_system_analyze(schur));
    schur->is_sparse = schur->sparse.cholesky && sparse_seconds(schur) < dense_seconds(schur);
    *out = schur;
    return LMI_OK;
}

double schur_factor_seconds(const Schur *schur)
{
    return schur->is_sparse ? sparse_seconds(schur) : dense_seconds(schur);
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

void schur_add_entry(Schur *schur, Index entry, Real weight)
{
    const Sparse *a = &schur->problem->A;
    const SparseSystem *sparse = &schur->sparse;
    const Index *place = schur->is_sparse ? sparse->of_entry[entry].place : NULL;
    if (schur->is_sparse && !place) {
        sparse->values[sparse->lower.start[sparse->border_row[entry]]] = -1 / weight;
        return;
    }
    for (Index p = a->start[entry]; p < a->start[entry + 1]; p++) {
        Real factor = weight * sparse_value(a, p);
        for (Index q = p; q < a->start[entry + 1]; q++) {
            if (place)
                sparse->values[*place++] += factor * sparse_value(a, q);
            else
                schur->dense.matrix[a->row[q] + a->row[p] * schur->m] += factor * sparse_value(a, q);
        }
    }
}

/* Each column gets the largest weight that swamps none of the diagonal entries that it touches. */
void weigh_free_columns(Schur *schur, const Real *diagonal, Index stride)
{
    const Sparse *a = &schur->problem->A;
    double logarithms = 0;
    double count = 0;
    for (Index i = 0; i < schur->m && schur->free_count > 0; i++) {
        logarithms += diagonal[i * stride] > 0 ? log((double)diagonal[i * stride]) : 0;
        count += diagonal[i * stride] > 0;
    }
    double typical = exp(logarithms / fmax(count, 1));
    for (Index f = 0; f < schur->free_count; f++) {
        Index entry = schur->free_entry[f];
        Real inverse = 0;
        for (Index p = a->start[entry]; p < a->start[entry + 1]; p++) {
            Real touched = diagonal[a->row[p] * stride];
            inverse += sparse_value(a, p) * sparse_value(a, p) / (touched > 0 ? touched : typical);
        }
        schur->free_weight[f] = inverse > 0 ? 1 / inverse : typical;
    }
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
    if (schur->is_sparse)
        return sparse_system_factor(schur, factored);
    *factored = dense_system_factor(schur);
    return LMI_OK;
}

lmi_error schur_solve(Schur *schur, Real *dy, Real *dx)
{
    const Sparse *a = &schur->problem->A;
    for (Index f = 0; f < schur->free_count; f++) {
        Index entry = schur->free_entry[f];
        if (schur->is_sparse && !schur->sparse.of_entry[entry].place)
            continue;
        for (Index p = a->start[entry]; p < a->start[entry + 1]; p++)
            dy[a->row[p]] += sparse_value(a, p) * schur->free_weight[f] * dx[entry];
    }
    if (schur->is_sparse)
        return sparse_system_solve(schur, dy, dx);
    dense_system_solve(schur, dy, dx);
    return LMI_OK;
}
