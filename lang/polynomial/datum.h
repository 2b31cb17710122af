/* A polynomial as a result. */
#ifndef LMI_LANG_POLYNOMIAL_DATUM_H
#define LMI_LANG_POLYNOMIAL_DATUM_H

#include "lang/graph/forward.h"
#include "lang/polynomial/polynomial.h"
#include "src/io/dataset.h"

/* At a point. It lists every monomial that the polynomial has a term for, the lowest first. */
lmi_error polynomial_datum(Arena *arena, const Ring *ring, const Polynomial *p, Forward *point, Datum *out);

/* The value of a term's unknown, or 1. */
lmi_error summand_unknown(Forward *point, const Summand *term, double *out);

/* Sorts as monomial_compare does. */
lmi_error monomials_sort(Arena *arena, const Ring *ring, Monomial *items, Index count);

#endif
