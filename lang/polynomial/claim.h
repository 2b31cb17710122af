/* A constraint on a polynomial: `F is sos`, or `F >= 0 for all x in` a set. */
#ifndef LMI_LANG_POLYNOMIAL_CLAIM_H
#define LMI_LANG_POLYNOMIAL_CLAIM_H

#include "lang/polynomial/values.h"

typedef enum { SET_ZERO, SET_NONNEGATIVE, SET_POSITIVE } SetSign;

/* A scalar polynomial without unknowns, and what it is on the set. */
typedef struct {
    Polynomial g;
    SetSign sign;
} SetRelation;

typedef struct Quantifier {
    Indeterminates names;
    SetRelation *relations;
    Index count, room;
} Quantifier;

/* x = centre + scale u, for a u of about unit size. Each scale is a power of two. */
typedef struct {
    double *centre, *scale;
    double *low, *high; /* of u on the set, or infinite */
    bool is_bounded;
} Coordinates;

typedef struct Claim {
    Index number, constraint;     /* among the model's claims, and among its constraints */
    const Quantifier *quantifier; /* NULL for `is sos` */
    Indeterminates names;
    bool strict;

    /* A term of some coefficient is so small beside the others, as 1 is in (x - 1000)^6 - 1, that an
     * allowance for rounded data would hide it. */
    bool needs_exactness;

    /* F is real and symmetric, and `f` is its lower triangle. Entrywise inequalities are its diagonal, and a
     * Hermitian H is [real(H), -imag(H); imag(H), real(H)]. */
    Index rows, cols; /* as it was written */
    bool is_diagonal;
    Polynomial f;

    /* F and the set's relations as polynomials in u, which has the names of x. */
    Coordinates coordinates;
    Polynomial scaled;
    SetRelation *relations;
    Index relation_count;
} Claim;

static inline Index claim_order(const Claim *claim)
{
    return claim->f.rows;
}

/* Of a factor of some monomial, among the claim's names. */
static inline Index claim_place(const Claim *claim, Index indeterminate)
{
    return index_map_find(&claim->names.places, indeterminate);
}

/* Whether some diagonal entry of F has no constant term. */
bool claim_vanishes_at_origin(const Claim *claim);

/* Fills in a claim that has its numbers, its quantifier and its strictness. It lasts as long as the graph. */
lmi_error claim_state(Machine *m, const Value *value, bool is_matrix, Claim *claim);

/* coordinates.c */

/* Sets the claim's last four fields. */
lmi_error claim_scale(Machine *m, Claim *claim);

#endif
