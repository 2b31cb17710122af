/* Take two elements a and b whose squares and product stand nowhere else in the identity. If F has the known
 * terms p a^2 + q a b + r b^2 with q^2 = 4 p r, as (y - x^2)^2 has, then every square holds a and b in the
 * ratio 2 p : q. No Gram matrix could be definite until the two are one element. */
#include "lang/polynomial/certificate.h"
#include "src/base/random.h"

/* What adds to one coefficient of the identity. */
typedef struct {
    uint64_t source;    /* the hashes of the first pair of elements, mixed */
    bool is_shared;     /* by another pair, an unknown or a multiplier */
    DoubleDouble value; /* in F */
} Coefficient;

typedef struct {
    Machine *m;
    const Claim *claim;
    Certificate *certificate;
    IndexMap place_of_hash; /* for the terms of F */
    Coefficient *items;
    IndexMap tie_of_hash; /* of an element: twice its tie, and one more for the second of the two */
    DoubleDouble *ratios;
    Index tie_count, tie_room;
} Tying;

static uint64_t hash_of(const Tying *t, Element element)
{
    return element_hash(t->m->graph->ring, element);
}

static Coefficient *coefficient_at(const Tying *t, uint64_t hash)
{
    Index place = index_map_find(&t->place_of_hash, (Index)(hash >> 2));
    return place == NO_INDEX ? NULL : &t->items[place];
}

static void add_source(const Tying *t, const Gram *gram, uint64_t a, uint64_t b)
{
    uint64_t source = (random_mix(a) + random_mix(b)) | 1;
    FOR_TERMS(factor, &gram->g)
    {
        Coefficient *own = coefficient_at(t, a + b + t->m->graph->ring->hash[factor->monomial]);
        if (own) {
            own->is_shared |= !gram->is_plain || (own->source != 0 && own->source != source);
            own->source = source;
        }
    }
}

static lmi_error list_coefficients(Tying *t)
{
    const Certificate *c = t->certificate;
    ALLOCATE(t->m->scratch, t->items, c->target.count);
    FOR_TERMS(term, &c->target)
    {
        uint64_t hash = coefficient_hash(t->m->graph->ring, t->claim, term->place, term->monomial);
        bool is_new = !coefficient_at(t, hash);
        if (is_new)
            TRY(index_map_add(t->m->scratch, &t->place_of_hash, (Index)(hash >> 2), t->place_of_hash.count));
        *coefficient_at(t, hash) = (Coefficient){0, term->variable || !is_new, term->value};
    }
    for (const Gram *gram = c->grams; gram && gram < c->grams + c->gram_count; gram++)
        for (Index a = 0; a < gram->count; a++)
            for (Index b = 0; b <= a; b++)
                add_source(t, gram, hash_of(t, gram->basis[a]), hash_of(t, gram->basis[b]));
    return LMI_OK;
}

static Index tie_of(const Tying *t, Element element)
{
    return index_map_find(&t->tie_of_hash, (Index)(hash_of(t, element) >> 2));
}

static lmi_error try_pair(Tying *t, Element a, Element b)
{
    const Coefficient *p = coefficient_at(t, 2 * hash_of(t, a));
    const Coefficient *q = p && !p->is_shared ? coefficient_at(t, hash_of(t, a) + hash_of(t, b)) : NULL;
    const Coefficient *r = q && !q->is_shared ? coefficient_at(t, 2 * hash_of(t, b)) : NULL;
    if (!r || r->is_shared || tie_of(t, a) != NO_INDEX || tie_of(t, b) != NO_INDEX)
        return LMI_OK;
    Quad half = quad_of(q->value) / (a.row == b.row ? 2 : 1);
    Quad product = quad_of(p->value) * quad_of(r->value);
    if (!(p->value.high > 0 && fabs((double)(half * half - product)) <= CANCELLATION * (double)product))
        return LMI_OK;
    RESERVE(t->m->scratch, t->ratios, t->tie_room, t->tie_count + 1);
    t->ratios[t->tie_count] = dd_of(half / quad_of(p->value));
    TRY(index_map_add(t->m->scratch, &t->tie_of_hash, (Index)(hash_of(t, a) >> 2), 2 * t->tie_count));
    return index_map_add(t->m->scratch, &t->tie_of_hash, (Index)(hash_of(t, b) >> 2), 2 * t->tie_count++ + 1);
}

/* The place of the other element of a tie, or NO_INDEX. */
static Index partner_in(const Tying *t, const Gram *gram, Index tie)
{
    for (Index k = 0; k < gram->count; k++)
        if (tie_of(t, gram->basis[k]) == (tie ^ 1))
            return k;
    return NO_INDEX;
}

static void drop_lone_elements(const Tying *t, Gram *gram)
{
    for (Index k = gram->count - 1; k >= 0 && gram->is_plain; k--) {
        Index tie = tie_of(t, gram->basis[k]);
        if (tie == NO_INDEX || partner_in(t, gram, tie) != NO_INDEX)
            continue;
        for (Index q = k + 1; q < gram->count; q++)
            gram->basis[q - 1] = gram->basis[q];
        gram->count--;
    }
}

/* The second of each tie leaves the basis, and rides on the first. */
static lmi_error join_elements(const Tying *t, Gram *gram)
{
    Gram whole = *gram;
    DUPLICATE(t->m->scratch, whole.basis, gram->basis, gram->count);
    gram->count = 0;
    for (Index k = 0; k < whole.count; k++) {
        Index tie = gram->is_plain ? tie_of(t, whole.basis[k]) : NO_INDEX;
        Index partner = tie == NO_INDEX ? NO_INDEX : partner_in(t, &whole, tie);
        if (partner != NO_INDEX && tie % 2 == 1)
            continue;
        if (partner != NO_INDEX && !gram->riders)
            ALLOCATE(t->m->scratch, gram->riders, whole.count);
        if (partner != NO_INDEX)
            gram->riders[gram->count] = (Rider){whole.basis[partner], t->ratios[tie / 2]};
        gram->basis[gram->count++] = whole.basis[k];
    }
    return LMI_OK;
}

lmi_error tie_elements(Machine *m, const Claim *claim, Certificate *certificate)
{
    Tying t = {.m = m, .claim = claim, .certificate = certificate};
    if (certificate->free_count > 0)
        return LMI_OK;
    TRY(list_coefficients(&t));
    for (Index k = 0; k < certificate->gram_count; k++) {
        const Gram *gram = &certificate->grams[k];
        for (Index a = 0; a < gram->count && gram->is_plain; a++)
            for (Index b = a + 1; b < gram->count; b++)
                TRY(try_pair(&t, gram->basis[a], gram->basis[b]));
    }
    if (t.tie_count == 0)
        return LMI_OK;
    for (Index k = 0; k < certificate->gram_count; k++)
        drop_lone_elements(&t, &certificate->grams[k]);
    TRY(prune_bases(m, claim, certificate));
    for (Index k = 0; k < certificate->gram_count; k++)
        TRY(join_elements(&t, &certificate->grams[k]));
    return LMI_OK;
}
