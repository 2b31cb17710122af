/* Scalar transfer functions by their zeros and poles. */
#ifndef LMI_LINALG_CONTROL_FACTORS_H
#define LMI_LINALG_CONTROL_FACTORS_H

#include "src/linalg/control/transfer.h"

static inline double scalar_coefficient(const Transfer *g, Index k)
{
    return creal(matrix_at(transfer_coefficient(g, k), 0, 0));
}

/* roots.c */

/* None yet, with room for so many. */
lmi_error roots_new(Arena *arena, Index room, Roots *out);

/* Of a scalar without states. */
lmi_error polynomial_roots(Arena *arena, const Transfer *polynomial, Roots *out);

/* From a vector whose complex entries come in conjugate pairs, up to rounding. */
lmi_error roots_from_vector(Arena *arena, const Matrix *vector, Roots *out, bool *are_paired);

/* All of them, as a column. */
lmi_error roots_to_vector(Arena *arena, const Roots *roots, Matrix *out);

/* factors.c */

/* A longer numerator, such as a FIR filter's, is better kept by its coefficients: in a chain of that many
 * sections the signals can grow far beyond the output. */
enum { LONGEST_FACTORED = 12 };

/* Of a scalar that has factors, or that is a polynomial of at most this degree. Else it gives NULL. */
lmi_error transfer_factors(Arena *arena, const Transfer *g, Index most_degree, const Factors **out);

lmi_error factors_product(Arena *arena, const Factors *f, const Factors *g, Factors *out);

/* Without the pairs of a pole and a zero that agree to this share. */
lmi_error factors_cancel(Arena *arena, const Factors *f, double tolerance, bool is_discrete, Factors *out);

/* The approximation of exp(-delay s) of this order, for a positive delay. */
lmi_error factors_of_delay(Arena *arena, double delay, Index order, Factors *out);

/* From a vector of coefficients, the highest power first. */
lmi_error transfer_of_polynomial(Arena *arena, const Matrix *coefficients, bool is_discrete, Transfer *out);

/* cascade.c */

lmi_error transfer_of_factors(Arena *arena, const Factors *factors, bool is_discrete, Transfer *out);

#endif
