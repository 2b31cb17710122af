/* A model's indeterminates, and a number for each product of them that has been met. */
#ifndef LMI_LANG_POLYNOMIAL_MONOMIALS_H
#define LMI_LANG_POLYNOMIAL_MONOMIALS_H

#include "lang/graph/index_map.h"

enum { MOST_DEGREE = 1000, MOST_MONOMIALS = 20000000 };

typedef Index Monomial;

#define MONOMIAL_ONE ((Monomial)0)

typedef struct Ring {
    Arena *arena;
    const char **names; /* of the indeterminates */
    Index name_count, name_room;

    /* Monomial k is the product of factors[start[k]..start[k + 1]), which ascend and may repeat. */
    Index *factors, *start;
    uint64_t *hash; /* the sum of its factors' hashes, so that a product's is known without forming it */
    Index count, factor_room, start_room, hash_room;
    IndexMap monomial_of_hash;

    Index next_key; /* for the leaves that stand for polynomials in the graph */

    double most_outweighed; /* the largest ratio so far of a coefficient's terms to one of them */
} Ring;

lmi_error ring_new(Arena *arena, Ring **out);

/* The name must last. */
lmi_error ring_add_indeterminate(Ring *ring, const char *name, Index *out);

static inline Index monomial_degree(const Ring *ring, Monomial a)
{
    return ring->start[a + 1] - ring->start[a];
}

/* They move when a monomial is added. */
static inline const Index *monomial_factors(const Ring *ring, Monomial a)
{
    return ring->factors + ring->start[a];
}

/* How often an indeterminate is a factor. */
Index monomial_power(const Ring *ring, Monomial a, Index indeterminate);

/* The factors ascend, and are not the ring's own. */
lmi_error monomial_of(Ring *ring, const Index *factors, Index degree, Monomial *out);
lmi_error monomial_product(Ring *ring, Monomial a, Monomial b, Monomial *out);

/* Takes away up to `most` factors that are this indeterminate. */
lmi_error monomial_without(Ring *ring, Monomial a, Index indeterminate, Index most, Monomial *out);

bool monomial_divides(const Ring *ring, Monomial divisor, Monomial a);

/* By degree, and then as in a dictionary: 1, x, y, x^2, x*y, y^2. */
int monomial_compare(const Ring *ring, Monomial a, Monomial b);

typedef struct {
    Monomial *items;
    Index count, room;
} Monomials;

/* How many monomials of exactly this degree there are in so many indeterminates. */
double monomial_count(Index indeterminates, Index degree);

/* Appends all those, in the dictionary order of the list. */
lmi_error monomials_append(Arena *arena, Ring *ring, const Index *indeterminates, Index count, Index degree,
                           Monomials *list);

#endif
