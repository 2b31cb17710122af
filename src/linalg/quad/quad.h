/* Numbers of about 32 digits. They are stored as binary128, so that C's operators work on them. That
 * arithmetic is done in software, so the long loops (vector.h and dense.h here) work in double-double
 * instead. */
#ifndef LMI_QUAD_H
#define LMI_QUAD_H

#include <float.h>
#include <math.h>
#include <stdbool.h>

#if LDBL_MANT_DIG == 113
typedef long double Quad;
#else
__extension__ typedef __float128 Quad;
#endif

/* Of double-double, which is the coarser of the two. */
#define QUAD_EPSILON 0x1p-104

static inline Quad quad_abs(Quad a)
{
    return a < 0 ? -a : a;
}

/* NaN for a negative number. Within the range of a double only. */
Quad quad_sqrt(Quad a);

/* Of an array that is kept as its nearest doubles, and what those leave over. `low` may be NULL. */
static inline Quad quad_at(const double *high, const double *low, long i)
{
    return low && low[i] != 0 ? (Quad)high[i] + low[i] : high[i];
}

/* What rounding to a double leaves over. */
static inline double quad_low(Quad a)
{
    return isfinite((double)a) ? (double)(a - (double)a) : 0;
}

#endif
