#include "lang/polynomial/datum.h"

#include <stdlib.h>

#include "lang/graph/keys.h"
#include "src/linalg/matrix/storage.h"

lmi_error summand_unknown(Forward *point, const Summand *term, double *out)
{
    const Variable *v = term->variable;
    Reading reading = {.value = 1};
    if (v)
        TRY(forward_entry(point, &(Expr){EXPR_VARIABLE, .rows = v->rows, .cols = v->cols, .variable = v},
                          (term->key - v->first_key) % v->rows, (term->key - v->first_key) / v->rows,
                          &reading));
    *out = creal(reading.value);
    return LMI_OK;
}

typedef struct {
    const Ring *ring;
    Monomial monomial;
} Sorted;

static int compare_sorted(const void *a, const void *b)
{
    return monomial_compare(((const Sorted *)a)->ring, ((const Sorted *)a)->monomial,
                            ((const Sorted *)b)->monomial);
}

lmi_error monomials_sort(Arena *arena, const Ring *ring, Monomial *items, Index count)
{
    Sorted *sorted = NULL;
    ALLOCATE(arena, sorted, count);
    for (Index k = 0; k < count; k++)
        sorted[k] = (Sorted){ring, items[k]};
    qsort(sorted, (size_t)count, sizeof *sorted, compare_sorted);
    for (Index k = 0; k < count; k++)
        items[k] = sorted[k].monomial;
    return LMI_OK;
}

static lmi_error give_exponents(Arena *arena, Arena *scratch, const Ring *ring, const Polynomial *p,
                                const Monomials *list, Datum *parts)
{
    Datum *names = &parts[POLYNOMIAL_INDETERMINATES];
    Index *held = NULL;
    Assembly exponents;
    names->kind = DATUM_LIST;
    TRY(polynomial_indeterminates(scratch, ring, p, &held, &names->count));
    ALLOCATE(arena, names->items, names->count);
    for (Index k = 0; k < names->count; k++)
        names->items[k] = (Datum){DATUM_TEXT, .text = ring->names[held[k]]};
    TRY(assembly_start(arena, list->count, names->count, list->count * polynomial_degree(ring, p),
                       &exponents));
    for (Index k = 0; k < list->count; k++)
        for (Index q = 0; q < monomial_degree(ring, list->items[k]); q++)
            TRY(assembly_add(&exponents, k,
                             index_find(held, names->count, monomial_factors(ring, list->items[k])[q]), 1));
    return assembly_finish(&exponents, &parts[POLYNOMIAL_EXPONENTS].matrix);
}

/* A column for a scalar polynomial, and else a list of matrices. */
static lmi_error give_coefficients(Arena *arena, Arena *scratch, const Polynomial *p, const Monomials *list,
                                   Forward *point, Datum *out)
{
    bool is_scalar = p->rows * p->cols == 1;
    Index count = is_scalar ? 1 : list->count;
    IndexMap places = {0};
    Assembly *assemblies = NULL;
    ALLOCATE(scratch, assemblies, count);
    for (Index k = 0; k < list->count; k++)
        TRY(index_map_add(scratch, &places, list->items[k], k));
    for (Index k = 0; k < count; k++)
        TRY(assembly_start(arena, is_scalar ? list->count : p->rows, p->cols, p->count / count,
                           &assemblies[k]));
    FOR_TERMS(term, p)
    {
        Index k = index_map_find(&places, term->monomial);
        double value = 1;
        TRY(summand_unknown(point, term, &value));
        value *= term->value.high;
        TRY(assembly_add(&assemblies[is_scalar ? 0 : k], is_scalar ? k : term->place % p->rows,
                         term->place / p->rows, term->is_imaginary ? scalar_of(0, value) : value));
    }
    if (is_scalar)
        return assembly_finish(assemblies, &out->matrix);
    *out = (Datum){DATUM_LIST, .count = count};
    ALLOCATE(arena, out->items, count);
    for (Index k = 0; k < count; k++)
        TRY(assembly_finish(&assemblies[k], &out->items[k].matrix));
    return LMI_OK;
}

lmi_error polynomial_datum(Arena *arena, const Ring *ring, const Polynomial *p, Forward *point, Datum *out)
{
    Arena *scratch = NULL;
    Monomials list = {0};
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, list.items, p->count);
    FOR_TERMS(term, p)
    list.items[list.count++] = term->monomial;
    TRY(keys_sort(scratch, list.items, &list.count));
    TRY(monomials_sort(scratch, ring, list.items, list.count));
    *out = (Datum){DATUM_LIST, .count = POLYNOMIAL_PARTS, .is_polynomial = true};
    ALLOCATE(arena, out->items, out->count);
    TRY(give_exponents(arena, scratch, ring, p, &list, out->items));
    TRY(give_coefficients(arena, scratch, p, &list, point, &out->items[POLYNOMIAL_COEFFICIENTS]));
    arena_free(scratch);
    return LMI_OK;
}
