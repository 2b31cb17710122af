/* Functions of each entry. */
#include <float.h>

#include "lang/builtins/builtin.h"

/* Defines builtin_NAME from a formula in z. */
#define ENTRYWISE(name, formula)                 \
    static Scalar name##_of(Scalar z)            \
    {                                            \
        return formula;                          \
    }                                            \
    lmi_error builtin_##name(Call *call)         \
    {                                            \
        return call_gives_each(call, name##_of); \
    }

ENTRYWISE(abs, cabs(z))
ENTRYWISE(sqrt, scalar_sqrt(z))
ENTRYWISE(log, scalar_log(z))
ENTRYWISE(exp, scalar_is_real(z) ? exp(creal(z)) : cexp(z))
ENTRYWISE(sin, scalar_is_real(z) ? sin(creal(z)) : csin(z))
ENTRYWISE(cos, scalar_is_real(z) ? cos(creal(z)) : ccos(z))
ENTRYWISE(tan, scalar_is_real(z) ? tan(creal(z)) : ctan(z))
ENTRYWISE(sign, z == 0 ? 0 : isinf(creal(z)) ? copysign(1, creal(z)) : z / cabs(z))
ENTRYWISE(round, scalar_of(round(creal(z)), round(cimag(z))))
ENTRYWISE(floor, scalar_of(floor(creal(z)), floor(cimag(z))))
ENTRYWISE(ceil, scalar_of(ceil(creal(z)), ceil(cimag(z))))

/* The result has the sign of y. If y is no whole number, a quotient that is whole up to rounding counts as
 * whole. */
static Scalar modulus(Scalar dividend, Scalar divisor)
{
    double x = creal(dividend);
    double y = creal(divisor);
    if (y == 0)
        return x;
    if (y != floor(y) && fabs(x / y - round(x / y)) < DBL_EPSILON * fabs(x / y))
        return 0;
    double rest = fmod(x, y);
    return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest;
}

/* fmod takes a turn for each bit of the quotient. */
static double steps_of_quotients(const Matrix *x, const Matrix *y)
{
    double least = INFINITY;
    FOR_NONZEROS (entry, y)
        least = fmin(least, fabs(creal(entry.value)));
    double bits = fmax(log2(fmin(matrix_largest_entry(x), DBL_MAX)) - log2(least), 0);
    return bits * steps_to_zip(x, y, modulus) / 2;
}

lmi_error builtin_mod(Call *call)
{
    Matrix x;
    Matrix y;
    TRY(need_real_constant(call->machine, &call->arguments[0]));
    TRY(need_real_constant(call->machine, &call->arguments[1]));
    TRY(call_matrix(call, 0, &x));
    TRY(call_matrix(call, 1, &y));
    TRY(spend(call->machine, steps_of_quotients(&x, &y)));
    return value_zip(call->machine, modulus, &call->arguments[0], &call->arguments[1], call->results);
}

lmi_error builtin_nnz(Call *call)
{
    Matrix matrix;
    TRY(as_known_matrix(call->machine, call->arguments, &matrix));
    return call_gives_number(call, (double)matrix_nonzeros(&matrix));
}
