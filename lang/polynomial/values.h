/* Polynomials as values of the language. Each is a leaf of the graph, so that every affine operation applies
 * to it as it does to a variable. A product reads its operands back through the adjoints, and makes a new
 * leaf. */
#ifndef LMI_LANG_POLYNOMIAL_VALUES_H
#define LMI_LANG_POLYNOMIAL_VALUES_H

#include "lang/polynomial/polynomial.h"

/* In a report, the unknowns are replaced by their values. */
lmi_error as_polynomial(Machine *m, const Value *value, Polynomial *out);

/* Of a combined polynomial. With no indeterminate in it, the result is an ordinary value. */
lmi_error give_polynomial(Machine *m, const Polynomial *p, Value *out);

/* Each entry must be an indeterminate of its own. */
typedef struct {
    Index count;
    Index *items;
    IndexMap places; /* of each among the items */
} Indeterminates;

/* Appends to the list, in that arena. */
lmi_error as_indeterminates(Machine *m, Arena *arena, const Value *value, Indeterminates *list);

/* The monomials in x of degrees up to a number, or of the degrees in a list. */
lmi_error as_monomials(Machine *m, const Value *x, const Value *degrees, bool is_list, Monomials *out);

/* Whether a product of these two belongs here. */
static inline bool is_polynomial_product(const Value *a, const Value *b)
{
    return a->kind == VALUE_EXPR && b->kind == VALUE_EXPR &&
           (value_indeterminate(a) || value_indeterminate(b));
}

/* The caller has checked the shapes. In the last two, a side of length 1 spreads. */
lmi_error polynomial_multiply(Machine *m, const Value *a, const Value *b, Value *out);
lmi_error polynomial_kron(Machine *m, const Value *a, const Value *b, Value *out);
lmi_error polynomial_multiply_entries(Machine *m, const Value *a, const Value *b, Value *out);
lmi_error polynomial_raise_entries(Machine *m, const Value *a, const Value *exponents, Value *out);

/* Of a square matrix. */
lmi_error polynomial_raise(Machine *m, const Value *a, const Value *exponent, Value *out);

#endif
