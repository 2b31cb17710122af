/* One complex number. Real operands take real arithmetic, so that inf * 2 has no NaN for an imaginary part.
 */
#ifndef LMI_LINALG_MATRIX_SCALAR_H
#define LMI_LINALG_MATRIX_SCALAR_H

#include <complex.h>
#include <math.h>
#include <stdbool.h>

typedef double _Complex Scalar;
typedef Scalar (*UnaryFunction)(Scalar);
typedef Scalar (*BinaryFunction)(Scalar, Scalar);

static inline Scalar scalar_of(double re, double im)
{
    return __builtin_complex(re, im);
}

static inline bool scalar_is_real(Scalar z)
{
    return cimag(z) == 0;
}

static inline bool scalar_is_finite(Scalar z)
{
    return isfinite(creal(z)) && isfinite(cimag(z));
}

static inline bool scalar_is_nan(Scalar z)
{
    return isnan(creal(z)) || isnan(cimag(z));
}

/* |re| + |im|: within a factor of √2 of the modulus, and cheap. */
static inline double scalar_size(Scalar z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

static inline Scalar scalar_add(Scalar a, Scalar b)
{
    return a + b;
}

static inline Scalar scalar_subtract(Scalar a, Scalar b)
{
    return a - b;
}

static inline Scalar scalar_multiply(Scalar a, Scalar b)
{
    return scalar_is_real(a) && scalar_is_real(b) ? creal(a) * creal(b) : a * b;
}

static inline Scalar scalar_divide(Scalar a, Scalar b)
{
    return scalar_is_real(a) && scalar_is_real(b) ? creal(a) / creal(b) : a / b;
}

Scalar scalar_conjugate(Scalar z);
Scalar scalar_real(Scalar z);
Scalar scalar_imaginary(Scalar z);

/* Principal values: a negative real number has the argument +π. */
Scalar scalar_sqrt(Scalar z);
Scalar scalar_log(Scalar z);
Scalar scalar_power(Scalar base, Scalar exponent);

#endif
