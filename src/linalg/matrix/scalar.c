#include "src/linalg/matrix/scalar.h"

enum { LARGEST_EXACT_POWER = 1024 };

Scalar scalar_conjugate(Scalar z)
{
    return conj(z);
}

Scalar scalar_real(Scalar z)
{
    return creal(z);
}

Scalar scalar_imaginary(Scalar z)
{
    return cimag(z);
}

/* An imaginary part of -0 would choose the other side of the branch cut. */
static Scalar above_cut(Scalar z)
{
    return scalar_is_real(z) ? scalar_of(creal(z), 0) : z;
}

Scalar scalar_sqrt(Scalar z)
{
    return scalar_is_real(z) && !(creal(z) < 0) ? sqrt(creal(z)) : csqrt(above_cut(z));
}

Scalar scalar_log(Scalar z)
{
    return scalar_is_real(z) && !(creal(z) < 0) ? log(creal(z)) : clog(above_cut(z));
}

static Scalar whole_power(Scalar base, unsigned exponent)
{
    Scalar result = 1;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1)
            result *= base;
        base *= base;
    }
    return result;
}

Scalar scalar_power(Scalar base, Scalar exponent)
{
    double p = creal(exponent);
    if (!scalar_is_real(exponent))
        return cpow(above_cut(base), exponent);
    if (scalar_is_real(base) && (!(creal(base) < 0) || p == floor(p)))
        return pow(creal(base), p);
    if (p != floor(p) || fabs(p) > LARGEST_EXACT_POWER)
        return cpow(above_cut(base), p);
    Scalar result = whole_power(base, (unsigned)fabs(p));
    return p < 0 ? 1 / result : result;
}
