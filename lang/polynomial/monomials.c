#include "lang/polynomial/monomials.h"

#include <string.h>

#include "lang/syntax/fault.h"
#include "src/base/random.h"

lmi_error ring_new(Arena *arena, Ring **out)
{
    Monomial one = 0;
    ALLOCATE(arena, *out, 1);
    **out = (Ring){.arena = arena, .next_key = INDEX_MAX / 2 + 1}; /* the keys of unknowns lie below */
    RESERVE(arena, (*out)->start, (*out)->start_room, 1);
    return monomial_of(*out, &one, 0, &one);
}

lmi_error ring_add_indeterminate(Ring *ring, const char *name, Index *out)
{
    if (!name)
        return LMI_NO_MEMORY;
    RESERVE(ring->arena, ring->names, ring->name_room, ring->name_count + 1);
    ring->names[ring->name_count] = name;
    *out = ring->name_count++;
    return LMI_OK;
}

Index monomial_power(const Ring *ring, Monomial a, Index indeterminate)
{
    Index power = 0;
    for (Index k = 0; k < monomial_degree(ring, a); k++)
        power += monomial_factors(ring, a)[k] == indeterminate;
    return power;
}

static lmi_error add_monomial(Ring *ring, const Index *factors, Index degree, uint64_t hash)
{
    Index first = ring->start[ring->count];
    if (ring->count == MOST_MONOMIALS)
        return FAIL(arena_context(ring->arena), NOWHERE, TOO_MANY_MONOMIALS, MOST_MONOMIALS + 1.0,
                    MOST_MONOMIALS);
    RESERVE(ring->arena, ring->factors, ring->factor_room, first + degree + 1);
    RESERVE(ring->arena, ring->start, ring->start_room, ring->count + 2);
    RESERVE(ring->arena, ring->hash, ring->hash_room, ring->count + 1);
    memcpy(ring->factors + first, factors, (size_t)degree * sizeof *factors);
    ring->hash[ring->count] = hash;
    ring->start[++ring->count] = first + degree;
    return LMI_OK;
}

lmi_error monomial_of(Ring *ring, const Index *factors, Index degree, Monomial *out)
{
    uint64_t hash = 0;
    for (Index k = 0; k < degree; k++)
        hash += random_mix((uint64_t)factors[k] + 1);
    Index key = (Index)(hash >> 2);
    for (; (*out = index_map_find(&ring->monomial_of_hash, key)) != NO_INDEX; key++)
        if (monomial_degree(ring, *out) == degree &&
            memcmp(monomial_factors(ring, *out), factors, (size_t)degree * sizeof *factors) == 0)
            return LMI_OK;
    *out = ring->count;
    TRY(add_monomial(ring, factors, degree, hash));
    return index_map_add(ring->arena, &ring->monomial_of_hash, key, *out);
}

lmi_error monomial_product(Ring *ring, Monomial a, Monomial b, Monomial *out)
{
    Index factors[MOST_DEGREE];
    Index degree = monomial_degree(ring, a) + monomial_degree(ring, b);
    if (a == MONOMIAL_ONE || b == MONOMIAL_ONE) {
        *out = a + b;
        return LMI_OK;
    }
    if (degree > MOST_DEGREE)
        return FAIL(arena_context(ring->arena), NOWHERE, DEGREE_TOO_HIGH, MOST_DEGREE);
    Index p = ring->start[a];
    Index q = ring->start[b];
    for (Index k = 0; k < degree; k++) {
        bool takes_a =
            q == ring->start[b + 1] || (p < ring->start[a + 1] && ring->factors[p] <= ring->factors[q]);
        factors[k] = ring->factors[takes_a ? p++ : q++];
    }
    return monomial_of(ring, factors, degree, out);
}

lmi_error monomial_without(Ring *ring, Monomial a, Index indeterminate, Index most, Monomial *out)
{
    Index factors[MOST_DEGREE];
    Index degree = 0;
    for (Index k = 0; k < monomial_degree(ring, a); k++)
        if (monomial_factors(ring, a)[k] != indeterminate || k - degree >= most)
            factors[degree++] = monomial_factors(ring, a)[k];
    return monomial_of(ring, factors, degree, out);
}

bool monomial_divides(const Ring *ring, Monomial divisor, Monomial a)
{
    Index p = ring->start[divisor];
    for (Index q = ring->start[a]; q < ring->start[a + 1] && p < ring->start[divisor + 1]; q++)
        p += ring->factors[p] == ring->factors[q];
    return p == ring->start[divisor + 1];
}

int monomial_compare(const Ring *ring, Monomial a, Monomial b)
{
    Index difference = monomial_degree(ring, a) - monomial_degree(ring, b);
    for (Index k = 0; difference == 0 && k < monomial_degree(ring, a); k++)
        difference = monomial_factors(ring, a)[k] - monomial_factors(ring, b)[k];
    return (difference > 0) - (difference < 0);
}

double monomial_count(Index indeterminates, Index degree)
{
    double count = 1;
    for (Index k = 1; k <= degree; k++)
        count = count * (double)(indeterminates + k - 1) / (double)k;
    return count;
}

lmi_error monomials_append(Arena *arena, Ring *ring, const Index *indeterminates, Index count, Index degree,
                           Monomials *list)
{
    Index picks[MOST_DEGREE] = {0};
    Index factors[MOST_DEGREE];
    if (degree > MOST_DEGREE)
        return FAIL(arena_context(arena), NOWHERE, DEGREE_TOO_HIGH, MOST_DEGREE);
    for (Index last = count > 0 || degree == 0 ? degree : -1; last >= 0;) {
        for (Index k = 0; k < degree; k++)
            factors[k] = indeterminates[picks[k]];
        index_sort(factors, degree);
        TRY(check_at_step(arena_context(arena), list->count));
        RESERVE(arena, list->items, list->room, list->count + 1);
        TRY(monomial_of(ring, factors, degree, &list->items[list->count++]));
        for (last = degree - 1; last >= 0 && picks[last] == count - 1;)
            last--;
        for (Index k = degree - 1; last >= 0 && k >= last; k--)
            picks[k] = picks[last] + 1;
    }
    return LMI_OK;
}
