#include <float.h>

#include "src/linalg/control/factors.h"
#include "src/linalg/matrix/spectrum.h"

/* Roots that are this much nearer to each other than to the rest may be one multiple root. */
#define ISOLATION 8.0

enum { MOST_MULTIPLICITY = 12 };

/* Computed roots are real, or conjugate, to about this share. */
#define ROOT_ROUNDING 1e-10

lmi_error roots_new(Arena *arena, Index room, Roots *out)
{
    out->count = 0;
    ALLOCATE(arena, out->at, room);
    return LMI_OK;
}

lmi_error roots_from_vector(Arena *arena, const Matrix *vector, Roots *out, bool *are_paired)
{
    Index count = matrix_size(vector);
    bool *is_taken = NULL;
    TRY(roots_new(arena, count, out));
    ALLOCATE(arena, is_taken, count);
    *are_paired = true;
    for (Index k = 0; k < count && *are_paired; k++) {
        Scalar root = matrix_entry(vector, k);
        double rounding = ROOT_ROUNDING * cabs(root);
        if (is_taken[k])
            continue;
        bool is_real = fabs(cimag(root)) <= rounding;
        out->at[out->count++] = scalar_of(creal(root), is_real ? 0 : fabs(cimag(root)));
        Index mate = k + 1;
        while (!is_real && mate < count &&
               (is_taken[mate] || cabs(matrix_entry(vector, mate) - conj(root)) > rounding))
            mate++;
        *are_paired = is_real || mate < count;
        if (!is_real && mate < count)
            is_taken[mate] = true;
    }
    return LMI_OK;
}

lmi_error roots_to_vector(Arena *arena, const Roots *roots, Matrix *out)
{
    Index count = roots->count;
    for (Index k = 0; k < roots->count; k++)
        count += !scalar_is_real(roots->at[k]);
    TRY(matrix_new(arena, count, 1, true, out));
    for (Index k = 0, place = 0; k < roots->count; k++) {
        for (int side = 0; side <= !scalar_is_real(roots->at[k]); side++, place++) {
            out->re[place] = creal(roots->at[k]);
            out->im[place] = side ? -cimag(roots->at[k]) : cimag(roots->at[k]);
        }
    }
    return matrix_settle(arena, out);
}

/* Whether the polynomial and so many less one of its derivatives vanish there, within this rounding. */
static bool has_root(const Transfer *polynomial, Scalar point, Index multiplicity, double rounding)
{
    Scalar values[MOST_MULTIPLICITY] = {0};
    double sizes[MOST_MULTIPLICITY] = {0};
    for (Index k = polynomial->degree; k >= 0; k--) {
        for (Index j = multiplicity - 1; j >= 0; j--) {
            values[j] = values[j] * point + (j > 0 ? values[j - 1] : scalar_coefficient(polynomial, k));
            sizes[j] =
                sizes[j] * cabs(point) + (j > 0 ? sizes[j - 1] : fabs(scalar_coefficient(polynomial, k)));
        }
    }
    for (Index j = 0; j < multiplicity; j++)
        if (!(cabs(values[j]) <= rounding * sizes[j]))
            return false;
    return true;
}

/* Rounding must not make an integrator or an oscillator stable. So a root goes to the nearest point of the
 * boundary, if the coefficients cannot tell the two apart. */
static Scalar settle_on_boundary(const Transfer *polynomial, Scalar root)
{
    Scalar nearest = polynomial->proper.is_discrete ? root / cabs(root) : scalar_of(0, cimag(root));
    bool is_near = cabs(root - nearest) <= ROOT_ROUNDING * cabs(root);
    return is_near && has_root(polynomial, nearest, 1, DBL_EPSILON) ? nearest : root;
}

/* Brings the root that is nearest to the first to place k. */
static void bring_nearest(Scalar *roots, Index count, Index k)
{
    for (Index j = k + 1; j < count; j++) {
        if (cabs(roots[j] - roots[0]) < cabs(roots[k] - roots[0])) {
            Scalar other = roots[k];
            roots[k] = roots[j];
            roots[j] = other;
        }
    }
}

/* Rounding splits a root of multiplicity k by its k-th root, but keeps the mean of the parts. Gives the
 * multiplicity of the first root, after putting that mean in so many places. */
static Index join_parts(const Transfer *polynomial, Scalar *roots, Index count)
{
    Scalar sum = roots[0];
    bring_nearest(roots, count, 1);
    for (Index k = 2; k <= index_min(count, MOST_MULTIPLICITY); k++) {
        sum += roots[k - 1];
        bring_nearest(roots, count, k);
        double width = cabs(roots[k - 1] - roots[0]);
        Scalar mean = (fabs(cimag(sum)) <= width ? creal(sum) : sum) / (double)k;
        if ((k < count && cabs(roots[k] - roots[0]) <= ISOLATION * width) ||
            !has_root(polynomial, mean, k, 8 * DBL_EPSILON))
            continue;
        for (Index j = 0; j < k; j++)
            roots[j] = mean;
        return k;
    }
    return 1;
}

/* The eigenvalues of the companion matrix, which LAPACK balances. Roots at 0 are exact. */
lmi_error polynomial_roots(Arena *arena, const Transfer *polynomial, Roots *out)
{
    Index degree = polynomial->degree;
    Index n = degree;
    Matrix companion;
    Matrix values;
    Scalar *roots = NULL;
    TRY(roots_new(arena, n, out));
    for (; n > 0 && scalar_coefficient(polynomial, degree - n) == 0; n--)
        out->at[out->count++] = 0;
    if (n == 0)
        return LMI_OK;
    TRY(matrix_new(arena, n, n, false, &companion));
    for (Index k = 0; k < n; k++) {
        companion.re[k * n] =
            -scalar_coefficient(polynomial, degree - 1 - k) / scalar_coefficient(polynomial, degree);
        if (k > 0)
            companion.re[k + (k - 1) * n] = 1;
    }
    TRY(matrix_eigen(arena, &companion, &values, NULL));
    ALLOCATE(arena, roots, n);
    for (Index k = 0; k < n; k++)
        roots[k] = matrix_entry(&values, k);
    for (Index k = 0; k < n;)
        k += join_parts(polynomial, roots + k, n - k);
    Index unpaired = 0; /* joining may treat a cluster and its mirror image differently */
    for (Index k = 0; k < n; k++)
        unpaired += (cimag(roots[k]) > 0) - (cimag(roots[k]) < 0);
    for (Index k = 0; k < n; k++) {
        Scalar root = unpaired == 0 ? roots[k] : matrix_entry(&values, k);
        if (!(cimag(root) < 0))
            out->at[out->count++] = settle_on_boundary(polynomial, root);
    }
    return LMI_OK;
}
