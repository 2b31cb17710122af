/* Sign symmetries (Löfberg, 2009). If changing the signs of some indeterminates and rows leaves a claim as it
 * is, the mean of a certificate and its image is one too, and that pairs no odd element with an even one. The
 * changes are the null space, over GF(2), of the exponents' parities. */
#include <stdlib.h>

#include "lang/polynomial/certificate.h"
#include "src/base/random.h"

/* The places of its ones, ascending. */
typedef struct {
    Index *ones;
    Index count;
} Parity;

typedef struct {
    Machine *m;
    const Claim *claim;
    Parity *pivots; /* of an echelon form, by their last one */
    Index *work, *other;
    Index count;
} Echelon;

/* Adds ascending places to the work, modulo 2. */
static void toggle(Echelon *e, const Index *places, Index count)
{
    Index size = 0;
    for (Index p = 0, q = 0; p < e->count || q < count;) {
        Index next = q == count || (p < e->count && e->work[p] <= places[q]) ? e->work[p++] : places[q++];
        if (size > 0 && e->other[size - 1] == next)
            size--;
        else
            e->other[size++] = next;
    }
    Index *result = e->other;
    e->other = e->work;
    e->work = result;
    e->count = size;
}

static void toggle_monomial(Echelon *e, Monomial monomial)
{
    const Ring *ring = e->m->graph->ring;
    for (Index k = 0; k < monomial_degree(ring, monomial); k++)
        toggle(e, &(Index){claim_place(e->claim, monomial_factors(ring, monomial)[k])}, 1);
}

static lmi_error eliminate(Echelon *e)
{
    while (e->count > 0) {
        Parity *pivot = &e->pivots[e->work[e->count - 1]];
        TRY(spend(e->m, 10 * (double)e->count));
        if (pivot->count == 0) {
            pivot->count = e->count;
            DUPLICATE(e->m->scratch, pivot->ones, e->work, e->count);
        }
        toggle(e, pivot->ones, pivot->count);
    }
    return LMI_OK;
}

/* An equality may change its sign as a whole. */
static lmi_error add_relation(Echelon *e, const SetRelation *relation)
{
    FOR_TERMS(term, &relation->g)
    {
        toggle_monomial(e, term->monomial);
        toggle_monomial(e, relation->sign == SET_ZERO ? relation->g.terms->monomial : MONOMIAL_ONE);
        TRY(eliminate(e));
    }
    return LMI_OK;
}

lmi_error find_sign_symmetries(Machine *m, const Claim *claim, Certificate *certificate)
{
    Index n = claim->names.count;
    Index order = claim_order(claim);
    Echelon e = {.m = m, .claim = claim};
    ALLOCATE(m->scratch, e.pivots, n + order);
    ALLOCATE(m->scratch, e.work, n + order + 1);
    ALLOCATE(m->scratch, e.other, n + order + 1);
    FOR_TERMS(term, &claim->scaled)
    {
        toggle_monomial(&e, term->monomial);
        toggle(&e, (Index[]){n + term->place / order, n + term->place % order}, 2);
        TRY(eliminate(&e));
    }
    for (Index k = 0; k < claim->relation_count; k++)
        TRY(add_relation(&e, &claim->relations[k]));
    ALLOCATE(m->scratch, certificate->signs, n + order);
    for (Index k = 0, changes = 0; k < n + order; k++) {
        /* Beyond 64 changes, random products of them tell elements apart as well. */
        if (e.pivots[k].count == 0)
            certificate->signs[k] = changes++ < 64 ? (uint64_t)1 << (changes - 1) : random_mix((uint64_t)k);
        for (Index p = 0; p + 1 < e.pivots[k].count; p++)
            certificate->signs[k] ^= certificate->signs[e.pivots[k].ones[p]];
    }
    return LMI_OK;
}

uint64_t monomial_signs(const Ring *ring, const Claim *claim, const Certificate *certificate,
                        Monomial monomial)
{
    uint64_t signs = 0;
    for (Index k = 0; k < monomial_degree(ring, monomial); k++)
        signs ^= certificate->signs[claim_place(claim, monomial_factors(ring, monomial)[k])];
    return signs;
}

typedef struct {
    uint64_t signs;
    Index place;
    Element element;
} Signed;

static int compare_signed(const void *first, const void *second)
{
    const Signed *a = first;
    const Signed *b = second;
    return a->signs != b->signs  ? (a->signs > b->signs) - (a->signs < b->signs)
           : a->place > b->place ? 1
                                 : -1;
}

static lmi_error split_gram(Machine *m, const Claim *claim, Gram gram, Certificate *certificate)
{
    Signed *sorted = NULL;
    ALLOCATE(m->scratch, sorted, gram.count);
    for (Index k = 0; k < gram.count; k++) {
        Element element = gram.basis[k];
        sorted[k] = (Signed){certificate->signs[claim->names.count + element.row] ^
                                 monomial_signs(m->graph->ring, claim, certificate, element.monomial),
                             k, element};
    }
    qsort(sorted, (size_t)gram.count, sizeof *sorted, compare_signed);
    for (Index k = 0; k < gram.count; k++) {
        gram.basis[k] = sorted[k].element;
        if (k == 0 || sorted[k].signs != sorted[k - 1].signs || gram.is_margin) {
            RESERVE(m->scratch, certificate->grams, certificate->gram_room, certificate->gram_count + 1);
            Gram *block = &certificate->grams[certificate->gram_count++];
            *block = gram;
            block->basis += k;
            block->count = 0;
        }
        certificate->grams[certificate->gram_count - 1].count++;
    }
    return LMI_OK;
}

lmi_error split_by_signs(Machine *m, const Claim *claim, Certificate *certificate)
{
    const Gram *whole = certificate->grams;
    Index count = certificate->gram_count;
    certificate->grams = NULL;
    certificate->gram_count = certificate->gram_room = 0;
    for (Index k = 0; k < count; k++)
        TRY(split_gram(m, claim, whole[k], certificate));
    return LMI_OK;
}
