/* Rump's criterion. If floating-point Cholesky runs to its end on a symmetric B of order n, its factor has
 * L L' = B + E with ‖E‖₂ <= g / (1 - g) trace(B), where g = k u / (1 - k u) and k = n + 1, whatever the order
 * of the sums, and with or without fma. So B plus that multiple of I is positive definite.
 *
 * Here k = n + 4, since BLAS multiplies by reciprocals, and u = 2^-52, which holds in any rounding mode. */
#include "src/judge/definite.h"

#include <math.h>

/* Covers g / (1 - g) over k u, and the rounding of the bound itself, for any order that fits in memory. */
static const double second_order = 1.001;

/* Far more than underflow, gradual or not, adds to E when the diagonal is near 1. */
static const double underflow = 0x1p-500;

double unit_diagonal_scale(double diagonal)
{
    return ldexp(1, -ilogb(diagonal) / 2);
}

/* By Gershgorin's theorem, each row's radius may be taken off its diagonal. */
bool is_surely_definite(Dense b, const double *radii)
{
    double trace = 0;
    for (Index k = 0; k < b.rows; k++)
        trace += fabs(b.at[k + k * b.stride]);
    double shift = trace * (double)(b.rows + 4) * 0x1p-52 + underflow;
    for (Index k = 0; k < b.rows; k++) {
        double *diagonal = &b.at[k + k * b.stride];
        *diagonal = nextafter(*diagonal - second_order * (shift + radii[k]), -INFINITY);
    }
    return dense_cholesky(b);
}
