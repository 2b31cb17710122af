/* The identity that proves a claim (Putinar, 1993), in the claim's coordinates u:
 *
 *     (1 + u'u)^k F = sum of g × (b' Q b)  +  sum of h × a free polynomial.
 *
 * Each g is 1, an inequality of the set or a product of two, each h is an equality, each b is a column of
 * monomials, and each Gram matrix Q is semidefinite. A homogeneous F gets no 1 in its
 * factor. For a matrix F, an element of b is a monomial in one
 * row. */
#ifndef LMI_LANG_POLYNOMIAL_CERTIFICATE_H
#define LMI_LANG_POLYNOMIAL_CERTIFICATE_H

#include "lang/eval/model.h"
#include "lang/polynomial/claim.h"

typedef struct {
    Index row;
    Monomial monomial;
} Element;

/* An element of b may be a monomial plus this multiple of another. */
typedef struct {
    Element element;
    DoubleDouble weight;
} Rider;

typedef struct {
    Polynomial g;
    Element *basis;
    Rider *riders; /* NULL, or one for each element; most have the weight 0 */
    Index count;
    bool is_plain;  /* g is 1 */
    bool is_margin; /* Q is diagonal, and b has only constants. A strict claim needs one positive entry for
                       each row. */
    Index clique;
    Index constraint; /* that says Q >= 0, once there is one */
} Gram;

/* One coefficient of a free polynomial. */
typedef struct {
    Index relation, place;
    Monomial monomial;
} FreeCoefficient;

typedef struct Certificate {
    Polynomial weight, target; /* (1 + u'u)^k, and that times F */
    Index power, degree;       /* k, and the degree of the identity */
    Cliques cliques;           /* of the claim's names */
    uint64_t *signs; /* of the names and then of the rows: each bit is a change of signs that F allows */
    Gram *grams;
    Index gram_count, gram_room;
    FreeCoefficient *free;
    Index free_count, free_room;
    double entries, largest; /* of all Gram matrices, and the order of one; as predicted, if none were made */

    /* Once it is part of a model: a column with one equation for each coefficient of the identity. */
    Polynomial equations;
    IndexMap equation_of_key;
    const Expr *free_variable;
} Certificate;

static inline bool certificate_exists(const Certificate *certificate)
{
    return certificate->signs != NULL;
}

static inline Index coefficient_key(const Claim *claim, Index place, Monomial monomial)
{
    return monomial * claim_order(claim) * claim_order(claim) + place;
}

static inline Index element_place(const Claim *claim, Element a, Element b)
{
    return index_max(a.row, b.row) + index_min(a.row, b.row) * claim_order(claim);
}

/* A coefficient's hash is the sum of those of any two elements whose product adds to it. */
static inline uint64_t element_hash(const Ring *ring, Element element)
{
    return ring->hash[element.monomial] + random_mix(~(uint64_t)element.row);
}

static inline uint64_t coefficient_hash(const Ring *ring, const Claim *claim, Index place, Monomial monomial)
{
    return element_hash(ring, (Element){place % claim_order(claim), monomial}) +
           element_hash(ring, (Element){place / claim_order(claim), MONOMIAL_ONE});
}

/* Chooses the monomials, in the machine's scratch arena. It makes no Gram matrix if they would have more
 * than `most_entries`. */
lmi_error certificate_plan(Machine *m, const Claim *claim, Tier tier, double most_entries, Certificate *out);

double certificate_seconds(const Claim *claim, const Certificate *certificate);

/* symmetry.c */

lmi_error find_sign_symmetries(Machine *m, const Claim *claim, Certificate *certificate);

/* The changes of sign under which a monomial is odd. */
uint64_t monomial_signs(const Ring *ring, const Claim *claim, const Certificate *certificate,
                        Monomial monomial);

/* Parts each Gram matrix into the blocks whose elements are odd under the same changes. */
lmi_error split_by_signs(Machine *m, const Claim *claim, Certificate *certificate);

/* pruning.c */

/* Drops the elements whose row of Q is zero in every solution. */
lmi_error prune_bases(Machine *m, const Claim *claim, Certificate *certificate);

/* ties.c */

/* Joins the pairs of elements that every square holds in one ratio. */
lmi_error tie_elements(Machine *m, const Claim *claim, Certificate *certificate);

/* cliques.c */

/* Each monomial of F, and each relation, has all its indeterminates in one clique. */
lmi_error find_cliques(Machine *m, const Claim *claim, bool may_split, Cliques *out);

#endif
