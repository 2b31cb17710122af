/* Products and values of polynomials that are given by their coefficients, with the highest power first. */
#ifndef LMI_LANG_BUILTINS_COEFFICIENTS_H
#define LMI_LANG_BUILTINS_COEFFICIENTS_H

#include "lang/eval/arithmetic.h"

/* conv and polyval, on arguments that have been checked. A proof gives its arithmetic, and others NULL. */
lmi_error convolve(Call *call, Arithmetic *arithmetic);
lmi_error evaluate_by_horner(Call *call, Arithmetic *arithmetic);

#endif
