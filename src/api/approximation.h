/* A compilation with logarithms always shows an approximation of them, so that all who read it see only LMIs.
 */
#ifndef LMI_API_APPROXIMATION_H
#define LMI_API_APPROXIMATION_H

#include "src/api/compilation.h"

/* Takes over a problem whose logarithms hold their places, and sets up its first approximation. Without any
 * logarithms it does nothing. */
lmi_error approximation_start(Arena *arena, Compilation *compilation, const Problem *exact,
                              const Logarithms *logarithms);

/* A copy of the compilation with another approximation, whose scales are copied. */
lmi_error approximation_new(Arena *arena, const Compilation *first, Quadrature quadrature, Compilation **out);

/* The next finer approximation; the finest stays as it is. */
Quadrature quadrature_refined(Quadrature quadrature);

#endif
