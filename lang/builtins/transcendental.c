/* Angles, hyperbolic functions and logarithms to a base, of each entry. */
#include "lang/builtins/builtin.h"

/* Defines builtin_NAME from the C function of that name, where the real x is in its domain, and else from a
 * formula in z. */
#define EXTENDED(name, domain, formula)                                           \
    static Scalar name##_of(Scalar z)                                             \
    {                                                                             \
        double x = creal(z);                                                      \
        return scalar_is_real(z) && ((domain) || isnan(x)) ? name(x) : (formula); \
    }                                                                             \
    lmi_error builtin_##name(Call *call)                                          \
    {                                                                             \
        return call_gives_each(call, name##_of);                                  \
    }

/* The side of the branch cut that Octave takes. */
static Scalar beside_cut(Scalar z)
{
    return scalar_is_real(z) ? scalar_of(creal(z), copysign(0, -creal(z))) : z;
}

static double angle(double x)
{
    return isnan(x) ? x : x < 0 ? M_PI : 0;
}

EXTENDED(log10, x >= 0, scalar_log(z) / M_LN10)
EXTENDED(log2, x >= 0, scalar_log(z) / M_LN2)
EXTENDED(asin, fabs(x) <= 1, casin(beside_cut(z)))
EXTENDED(acos, fabs(x) <= 1, cacos(beside_cut(z)))
EXTENDED(atan, true, catan(z))
EXTENDED(sinh, true, csinh(z))
EXTENDED(cosh, true, ccosh(z))
EXTENDED(tanh, true, ctanh(z))
EXTENDED(angle, true, carg(z))

/* Adding 0 turns -0 into 0: a zero's sign does not survive sparse storage, so it must not matter. */
static Scalar angle_of_point(Scalar y, Scalar x)
{
    return atan2(creal(y) + 0.0, creal(x) + 0.0);
}

lmi_error builtin_atan2(Call *call)
{
    TRY(need_real_constant(call->machine, &call->arguments[0]));
    TRY(need_real_constant(call->machine, &call->arguments[1]));
    return value_zip(call->machine, angle_of_point, &call->arguments[0], &call->arguments[1], call->results);
}
