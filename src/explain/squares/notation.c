#include "src/explain/squares/notation.h"

#include <string.h>

#include "src/linalg/vector.h"

enum { DIGITS = 4, MOST_SPELLED = 15 };

#define NEGLIGIBLE 1e-6

Speller speller_of(Arena *arena, const Model *model, const Claim *claim)
{
    Speller s = {arena, model->graph.ring, claim, false};
    for (Index k = 0; k < claim->names.count; k++)
        s.is_scaled |= claim->coordinates.centre[k] != 0 || claim->coordinates.scale[k] != 1;
    return s;
}

/* x(2) is shown with a subscript. */
const Formula *spell_name(const Speller *s, Index place)
{
    Arena *arena = s->arena;
    const char *name = s->ring->names[s->claim->names.items[place]];
    int length = (int)strcspn(name, "(");
    if (!name[length])
        return NAME(name);
    const char *stem = arena_format(arena, "%.*s", length, name);
    const char *index = arena_format(arena, "%.*s", (int)strlen(name + length) - 2, name + length + 1);
    return stem && index ? formula_subscript(arena, NAME(stem), WORD(index)) : NULL;
}

const Formula *spell_coordinate(const Speller *s, Index place)
{
    return s->is_scaled ? notation_indexed(s->arena, "u", place + 1) : spell_name(s, place);
}

/* An empty row for 1. `row` may be NO_INDEX. */
static const Formula *spell_factors(const Speller *s, Monomial monomial, Index row)
{
    Arena *arena = s->arena;
    const Formula *product = notation_empty(arena);
    for (Index k = 0; k < monomial_degree(s->ring, monomial);) {
        Index factor = monomial_factors(s->ring, monomial)[k];
        Index power = monomial_power(s->ring, monomial, factor);
        const Formula *base = spell_coordinate(s, claim_place(s->claim, factor));
        product = notation_append(arena, product,
                                  power > 1 ? formula_superscript(arena, base, notation_count(arena, power))
                                            : base);
        k += power;
    }
    return row != NO_INDEX && claim_order(s->claim) > 1
               ? notation_append(arena, product, notation_indexed(arena, "z", row + 1))
               : product;
}

static const Formula *add_term(const Speller *s, const Formula *sum, double value, Element element)
{
    Arena *arena = s->arena;
    const Formula *factors = spell_factors(s, element.monomial, element.row);
    if (!sum || !factors)
        return NULL;
    if (sum->count > 0 || value < 0)
        sum = notation_append(arena, sum, SYMBOL(value < 0 ? "−" : "+"));
    if (fabs(value) != 1 || factors->count == 0)
        sum = notation_append(arena, sum, formula_number(arena, fabs(value), DIGITS));
    return factors->count > 0 ? notation_append(arena, sum, factors) : sum;
}

static const Formula *add_element(const Speller *s, const Formula *sum, double value, const Gram *gram,
                                  Index k)
{
    sum = add_term(s, sum, value, gram->basis[k]);
    bool has_rider = gram->riders && gram->riders[k].weight.high != 0;
    return has_rider ? add_term(s, sum, value * gram->riders[k].weight.high, gram->riders[k].element) : sum;
}

const Formula *spell_element(const Speller *s, const Gram *gram, Index k)
{
    return add_element(s, notation_empty(s->arena), 1, gram, k);
}

const Formula *spell_combination(const Speller *s, const Gram *gram, const double *weights)
{
    Arena *arena = s->arena;
    const Formula *sum = notation_empty(arena);
    double least = NEGLIGIBLE * vector_largest(gram->count, weights);
    for (Index k = 0, shown = 0; k < gram->count; k++) {
        if (!(fabs(weights[k]) > least))
            continue;
        if (shown++ == MOST_SPELLED)
            return notation_join(arena, sum, "+", SYMBOL("⋯"));
        sum = add_element(s, sum, weights[k], gram, k);
    }
    return sum;
}

const Formula *spell_polynomial(const Speller *s, const Polynomial *p)
{
    Arena *arena = s->arena;
    const Formula *sum = notation_empty(arena);
    for (Index k = 0; k < index_min(p->count, MOST_SPELLED); k++)
        sum = add_term(s, sum, p->terms[k].value.high, (Element){NO_INDEX, p->terms[k].monomial});
    return p->count > MOST_SPELLED ? notation_join(arena, sum, "+", SYMBOL("⋯")) : sum;
}
