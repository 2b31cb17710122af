/* Monomials and polynomials as formulas. */
#ifndef LMI_EXPLAIN_SQUARES_NOTATION_H
#define LMI_EXPLAIN_SQUARES_NOTATION_H

#include "lang/polynomial/certificate.h"
#include "src/explain/model/notation.h"

typedef struct {
    Arena *arena;
    const Ring *ring;
    const Claim *claim;
    bool is_scaled; /* the certificate is in other coordinates, which are shown as u */
} Speller;

Speller speller_of(Arena *arena, const Model *model, const Claim *claim);

/* One of the claim's names: as the user wrote it, and as the certificate has it. */
const Formula *spell_name(const Speller *s, Index place);
const Formula *spell_coordinate(const Speller *s, Index place);

/* An element of a Gram matrix's basis. For a matrix claim, z has an entry for each row. */
const Formula *spell_element(const Speller *s, const Gram *gram, Index k);

/* The sum of these multiples of the elements, without those that are negligible. */
const Formula *spell_combination(const Speller *s, const Gram *gram, const double *weights);

/* Of a scalar without unknowns. */
const Formula *spell_polynomial(const Speller *s, const Polynomial *p);

#endif
