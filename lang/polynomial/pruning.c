/* Suppose that F lacks some coefficient, and that only diagonal entries of Gram matrices add to it, all with
 * one sign. Then those are zero, and so are their rows. Repeating this leaves nothing outside half the Newton
 * polytope (Seiler, Zheng and Balas, 2013). Coefficients are told apart by their hashes; a collision could
 * only keep an element. */
#include "lang/polynomial/certificate.h"

enum { RISES = 1, FALLS = 2 };

typedef struct {
    Machine *m;
    const Claim *claim;
    Certificate *certificate;
    Arena *arena;
    IndexMap place_of_hash; /* for the coefficients to which a diagonal entry adds */
    unsigned char *moves;
    Index room;
} Census;

static uint64_t hash_of(const Census *c, Element element)
{
    return element_hash(c->m->graph->ring, element);
}

static uint64_t hash_at(const Census *c, Index place, Monomial monomial)
{
    return coefficient_hash(c->m->graph->ring, c->claim, place, monomial);
}

static unsigned char *moves_of(const Census *c, uint64_t hash, const Summand *factor)
{
    hash += factor ? c->m->graph->ring->hash[factor->monomial] : 0;
    Index place = index_map_find(&c->place_of_hash, (Index)(hash >> 2));
    return place == NO_INDEX ? NULL : &c->moves[place];
}

static lmi_error add_diagonal(Census *c, const Gram *gram)
{
    for (Index k = 0; k < gram->count; k++) {
        FOR_TERMS(factor, &gram->g)
        {
            uint64_t hash = 2 * hash_of(c, gram->basis[k]) + c->m->graph->ring->hash[factor->monomial];
            RESERVE(c->arena, c->moves, c->room, c->place_of_hash.count + 1);
            if (!moves_of(c, hash, NULL))
                TRY(index_map_add(c->arena, &c->place_of_hash, (Index)(hash >> 2), c->place_of_hash.count));
            *moves_of(c, hash, NULL) |= factor->value.high > 0 ? RISES : FALLS;
        }
    }
    return LMI_OK;
}

static void set_free(const Census *c, uint64_t hash, const Summand *factor)
{
    unsigned char *moves = moves_of(c, hash, factor);
    if (moves)
        *moves = RISES | FALLS;
}

static lmi_error take_census(Census *c)
{
    const Certificate *certificate = c->certificate;
    for (Index k = 0; k < certificate->gram_count; k++)
        TRY(add_diagonal(c, &certificate->grams[k]));
    FOR_TERMS(term, &certificate->target)
    set_free(c, hash_at(c, term->place, term->monomial), NULL);
    for (Index k = 0; k < certificate->free_count; k++) {
        const FreeCoefficient *own = &certificate->free[k];
        FOR_TERMS(factor, &c->claim->relations[own->relation].g)
        set_free(c, hash_at(c, own->place, own->monomial), factor);
    }
    for (Index k = 0; k < certificate->gram_count; k++) {
        const Gram *gram = &certificate->grams[k];
        TRY(spend(c->m, 10 * (double)gram->count * (double)(gram->count * gram->g.count)));
        for (Index a = 0; a < gram->count; a++)
            for (Index b = 0; b < a; b++)
                FOR_TERMS(factor, &gram->g)
        set_free(c, hash_of(c, gram->basis[a]) + hash_of(c, gram->basis[b]), factor);
    }
    return LMI_OK;
}

static bool is_needed(const Census *c, const Gram *gram, Element element)
{
    FOR_TERMS(factor, &gram->g)
    if (*moves_of(c, 2 * hash_of(c, element), factor) != (RISES | FALLS))
        return false;
    return gram->g.count > 0;
}

lmi_error prune_bases(Machine *m, const Claim *claim, Certificate *certificate)
{
    for (bool has_dropped = true; has_dropped;) {
        Census c = {.m = m, .claim = claim, .certificate = certificate};
        Index grams = 0;
        TRY(arena_child(m->scratch, &c.arena));
        TRY(take_census(&c));
        has_dropped = false;
        for (Index k = 0; k < certificate->gram_count; k++) {
            Gram gram = certificate->grams[k];
            Index kept = 0;
            for (Index a = 0; a < gram.count; a++)
                if (is_needed(&c, &gram, gram.basis[a]))
                    gram.basis[kept++] = gram.basis[a];
            has_dropped |= kept < gram.count;
            gram.count = kept;
            if (kept > 0)
                certificate->grams[grams++] = gram;
        }
        certificate->gram_count = grams;
        arena_free(c.arena);
    }
    return LMI_OK;
}
