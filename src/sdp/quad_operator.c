#include "src/sdp/quad_operator.h"

#include "src/linalg/quad/double_double.h"
#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"
#include "src/sdp/unexpanded.h"

/* Sums that run side by side, since each addition waits long for the one before. */
enum { LANES = 4 };

ALWAYS_INLINE DoubleDouble unknown(const double *y, const double *y_low, Index j)
{
    return (DoubleDouble){y[j], y_low ? y_low[j] : 0};
}

ALWAYS_INLINE DoubleDouble coefficient(const Sparse *a, Index p)
{
    return (DoubleDouble){a->value[p], a->low ? a->low[p] : 0};
}

ALWAYS_INLINE DoubleDouble weighted(const Problem *problem, Index entry, Quad value)
{
    DoubleDouble parts = dd_of(value);
    return (DoubleDouble){entry_weight(problem, entry) * parts.high,
                          entry_weight(problem, entry) * parts.low};
}

VECTORIZED static void apply(const Problem *problem, const Quad *x, Quad *out)
{
    const Sparse *a = &problem->A;
    DoubleDouble *sums = (DoubleDouble *)out;
    quad_vector_zero(a->rows, out);
    for (Index e = 0; e < a->cols; e++) {
        DoubleDouble value = weighted(problem, e, x[e]);
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            sums[a->row[p]] = dd_add_product(sums[a->row[p]], value, coefficient(a, p));
    }
    for (Index i = 0; i < a->rows; i++)
        out[i] = quad_of(sums[i]);
}

void quad_problem_apply(const Problem *problem, const Quad *x, Quad *out)
{
    apply(problem, x, out);
}

VECTORIZED static void add_adjoint(const Sparse *a, double alpha, const Quad *y, Quad *z)
{
    for (Index e = 0; e < a->cols; e++) {
        DoubleDouble sum = {0, 0};
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            sum = dd_add_product(sum, dd_of(y[a->row[p]]), coefficient(a, p));
        z[e] = quad_of(dd_add_product(dd_of(z[e]), (DoubleDouble){alpha, 0}, sum));
    }
}

void quad_problem_add_adjoint(const Problem *problem, double alpha, const Quad *y, Quad *z)
{
    add_adjoint(&problem->A, alpha, y, z);
}

void quad_problem_slack(const Problem *problem, Quad tau, const Quad *y, Quad *z)
{
    quad_vector_join(problem_entries(problem), problem->c, problem->c_low, z);
    quad_vector_scale(problem_entries(problem), tau, z);
    add_adjoint(&problem->A, -1, y, z);
}

VECTORIZED static Quad dot(const Problem *problem, const Quad *a, const Quad *b)
{
    DoubleDouble sum = {0, 0};
    for (Index e = 0; e < problem_entries(problem); e++)
        sum = dd_add_product(sum, weighted(problem, e, a[e]), dd_of(b[e]));
    return quad_of(sum);
}

Quad quad_problem_dot(const Problem *problem, const Quad *a, const Quad *b)
{
    return dot(problem, a, b);
}

VECTORIZED static void long_slack(const Problem *problem, double tau, const double *y, const double *y_low,
                                  double *z, double *z_low)
{
    const Sparse *a = &problem->A;
    for (Index e = 0; e < a->cols; e++) {
        DoubleDouble sums[LANES] = {{0, 0}};
        Index p = a->start[e];
        for (; p + LANES <= a->start[e + 1]; p += LANES)
            for (Index k = 0; k < LANES; k++)
                sums[k] = dd_add_product(sums[k], unknown(y, y_low, a->row[p + k]), coefficient(a, p + k));
        for (Index k = 1; k < LANES && p > a->start[e]; k++)
            sums[0] = dd_add_product(sums[0], (DoubleDouble){1, 0}, sums[k]);
        for (; p < a->start[e + 1]; p++)
            sums[0] = dd_add_product(sums[0], unknown(y, y_low, a->row[p]), coefficient(a, p));
        DoubleDouble slack = dd_add_product(dd_negated(sums[0]), (DoubleDouble){tau, 0},
                                            (DoubleDouble){problem->c[e], problem_c_low(problem, e)});
        z[e] = slack.high;
        z_low[e] = slack.low;
    }
}

void problem_long_slack(const Problem *problem, double tau, const double *y, const double *y_low, double *z,
                        double *z_low)
{
    long_slack(problem, tau, y, y_low, z, z_low);
    unexpanded_subtract_long(problem, y, y_low, z, z_low);
}

ALWAYS_INLINE DoubleDouble weighted_entry(const Problem *problem, const double *x, const double *x_low,
                                          Index e)
{
    double weight = entry_weight(problem, e);
    return (DoubleDouble){weight * x[e], x_low ? weight * x_low[e] : 0};
}

VECTORIZED static void long_excess(const Problem *problem, double tau, const double *x, const double *x_low,
                                   double *out, double *out_low)
{
    const Sparse *a = &problem->A;
    for (Index j = 0; j < a->rows; j++) {
        out[j] = -tau * problem->b[j];
        out_low[j] = problem->b_low ? -tau * problem->b_low[j] : 0;
    }
    for (Index e = 0; e < a->cols; e++) {
        for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
            DoubleDouble sum = dd_add_product(unknown(out, out_low, a->row[p]),
                                              weighted_entry(problem, x, x_low, e), coefficient(a, p));
            out[a->row[p]] = sum.high;
            out_low[a->row[p]] = sum.low;
        }
    }
}

void problem_long_excess(const Problem *problem, double tau, const double *x, const double *x_low,
                         double *out, double *out_low)
{
    long_excess(problem, tau, x, x_low, out, out_low);
}

VECTORIZED static Quad long_cost(const Problem *problem, const double *x, const double *x_low)
{
    DoubleDouble sum = {0, 0};
    for (Index e = 0; e < problem_entries(problem); e++)
        if (problem->c[e] != 0)
            sum = dd_add_product(sum, weighted_entry(problem, x, x_low, e),
                                 unknown(problem->c, problem->c_low, e));
    return quad_of(sum);
}

Quad problem_long_cost(const Problem *problem, const double *x, const double *x_low)
{
    return long_cost(problem, x, x_low);
}

VECTORIZED static Quad long_gain(const Problem *problem, const double *y, const double *y_low)
{
    DoubleDouble sum = {0, 0};
    for (Index j = 0; j < problem_constraints(problem); j++)
        sum = dd_add_product(sum, unknown(y, y_low, j), unknown(problem->b, problem->b_low, j));
    return quad_of(sum);
}

Quad problem_long_gain(const Problem *problem, const double *y, const double *y_low)
{
    return long_gain(problem, y, y_low);
}
