/* A SeDuMi problem with K.scomplex, K.xcomplex or K.ycomplex, as a real one.
 *
 * It is to minimize real(c'x) with real(At'x) = real(b), and imag(At'x) = imag(b) in the rows of K.ycomplex.
 * A Hermitian block is X = W11 + W22 + i (W21 - W12) for a real semidefinite W of twice its order. An
 * imaginary part under the norm of a second-order cone joins that cone, and any other is free. */
#ifndef LMI_IO_SEDUMI_COMPLEX_H
#define LMI_IO_SEDUMI_COMPLEX_H

#include "src/io/sedumi_parts.h"

typedef struct RealForm RealForm;

/* Replaces the parts by real ones. `out` is NULL if they were real. It lives in `arena`, and they in
 * `scratch`. */
lmi_error sedumi_make_real(Arena *arena, Arena *scratch, SedumiParts *parts, const RealForm **out);

/* Turns x, y and z of the real problem, in that order, into those of the complex one. */
lmi_error sedumi_make_complex(Arena *arena, const RealForm *form, NamedDatum values[3]);

#endif
