#include "src/linalg/quad/vector.h"

#include "src/linalg/quad/double_double.h"
#include "src/linalg/vector.h"

/* One step of Newton's method doubles the digits. */
Quad quad_sqrt(Quad a)
{
    double root = sqrt((double)a);
    return root > 0 && isfinite(root) ? root + (a - (Quad)root * root) / (2 * (Quad)root) : root;
}

VECTORIZED static Quad dot(Index count, const Quad *a, const Quad *b)
{
    DoubleDouble sum = {0, 0};
    for (Index i = 0; i < count; i++)
        sum = dd_add_product(sum, dd_of(a[i]), dd_of(b[i]));
    return quad_of(sum);
}

Quad quad_vector_dot(Index count, const Quad *a, const Quad *b)
{
    return dot(count, a, b);
}

Quad quad_vector_norm(Index count, const Quad *a)
{
    return quad_sqrt(dot(count, a, a));
}

double quad_vector_largest(Index count, const Quad *a)
{
    double largest = 0;
    for (Index i = 0; i < count; i++)
        largest = fmax(largest, fabs(dd_of(a[i]).high));
    return largest;
}

bool quad_vector_is_finite(Index count, const Quad *a)
{
    for (Index i = 0; i < count; i++)
        if (!isfinite(dd_of(a[i]).high))
            return false;
    return true;
}

void quad_vector_zero(Index count, Quad *y)
{
    if (count > 0)
        memset(y, 0, (size_t)count * sizeof *y);
}

void quad_vector_copy(Index count, const Quad *x, Quad *y)
{
    if (count > 0)
        memmove(y, x, (size_t)count * sizeof *y);
}

/* y = alpha x + y, or only alpha x. */
VECTORIZED static void add(Index count, DoubleDouble alpha, const Quad *x, bool keeps_y, Quad *y)
{
    for (Index i = 0; i < count; i++)
        y[i] = quad_of(dd_add_product(keeps_y ? dd_of(y[i]) : (DoubleDouble){0, 0}, alpha, dd_of(x[i])));
}

void quad_vector_scale(Index count, Quad alpha, Quad *y)
{
    add(count, dd_of(alpha), y, false, y);
}

void quad_vector_add(Index count, Quad alpha, const Quad *x, Quad *y)
{
    add(count, dd_of(alpha), x, true, y);
}

void quad_vector_join(Index count, const double *high, const double *low, Quad *out)
{
    for (Index i = 0; i < count; i++)
        out[i] = quad_of(two_sum(high[i], low ? low[i] : 0));
}

void quad_vector_split(Index count, const Quad *a, double *high, double *low)
{
    for (Index i = 0; i < count; i++) {
        DoubleDouble parts = dd_of(a[i]);
        high[i] = parts.high;
        if (low)
            low[i] = parts.low;
    }
}
