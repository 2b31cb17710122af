/* A matrix of polynomials, written out term by term. Coefficients are affine in the unknowns, and are kept in
 * double-double, since a polynomial far from the origin is a small difference of large terms. */
#ifndef LMI_LANG_POLYNOMIAL_POLYNOMIAL_H
#define LMI_LANG_POLYNOMIAL_POLYNOMIAL_H

#include "lang/polynomial/monomials.h"
#include "lang/values/machine.h"
#include "src/linalg/quad/double_double.h"

enum { MOST_TERMS = 20000000 };

/* What CANCELLATION is to a double. */
#define LONG_CANCELLATION 0x1p-100

/* value × monomial × the unknown with this key, in one entry. */
typedef struct {
    Index place; /* row + col*rows */
    Monomial monomial;
    const Variable *variable; /* NULL if there is no unknown, and then the key is 0 */
    Index key;
    DoubleDouble value;
    double size;       /* of the terms that were added up to it */
    bool is_imaginary; /* it is 1i times all that */
} Summand;

/* Once combined, its terms are distinct and not zero, and go by place and then by monomial. */
typedef struct Polynomial {
    Index rows, cols;
    Summand *terms;
    Index count, room;
} Polynomial;

#define FOR_TERMS(term, p) \
    for (const Summand *(term) = (p)->terms; (term) && (term) < (p)->terms + (p)->count; (term)++)

static inline Summand summand_of(Monomial monomial, double value)
{
    return (Summand){.monomial = monomial, .value = {value, 0}};
}

/* Results are in the machine's scratch arena. */

lmi_error polynomial_append(Machine *m, Polynomial *p, Summand term);

/* Appends each term of a times each of b, at this place. Only one of two may have an unknown. */
lmi_error polynomial_append_product(Machine *m, Polynomial *p, Index place, Polynomial a, Polynomial b);

/* Adds up like terms, and drops a sum that is below this share of its parts. With a negative share, zeros
 * stay too. */
lmi_error polynomial_combine(Machine *m, Polynomial *p, double share);

/* Of a and b as scalars. */
lmi_error polynomial_times(Machine *m, Polynomial a, Polynomial b, Polynomial *out);

/* The terms of one entry of a combined polynomial. */
Polynomial polynomial_entry(const Polynomial *p, Index place);

lmi_error polynomial_keep(Arena *arena, Polynomial *p);

/* 0 for the zero polynomial. */
Index polynomial_degree(const Ring *ring, const Polynomial *p);

/* The first term with an unknown, or NULL. */
const Summand *polynomial_unknown(const Polynomial *p);

/* The indeterminates that it holds, ascending. */
lmi_error polynomial_indeterminates(Arena *arena, const Ring *ring, const Polynomial *p, Index **out,
                                    Index *count);

/* Puts entry k of `by` in the place of the indeterminate that `places` maps to k. The result is not yet
 * combined. */
lmi_error polynomial_substitute(Machine *m, const Polynomial *p, const IndexMap *places, const Polynomial *by,
                                Polynomial *out);

/* The coefficients of one monomial, or of all if there is only one, as an expression of the graph. */
lmi_error polynomial_as_affine(Machine *m, const Polynomial *p, const Expr **out);

#endif
