/* Points from moments. */
#include "lang/polynomial/moments.h"
#include "src/linalg/eigen.h"
#include "src/linalg/vector.h"

enum { LARGEST_BASIS = 200, MOST_MOMENTS = 1000000 };

/* Of the largest eigenvalue, or of a variance. */
#define NEGLIGIBLE 1e-6

/* The moments of b b' times an indeterminate. */
static lmi_error fill(const Moments *moments, const Monomials *b, Index indeterminate, double *out)
{
    for (Index j = 0; j < b->count; j++) {
        for (Index i = j; i < b->count; i++) {
            TRY(moment_of(moments, b->items[i], b->items[j], indeterminate, &out[i + j * b->count]));
            out[j + i * b->count] = out[i + j * b->count];
        }
    }
    return LMI_OK;
}

/* With W' M W = I on the range of the moment matrix M, multiplying by an indeterminate is the symmetric
 * matrix W' M_i W. These share their eigenvectors, and their eigenvalues are the coordinates of the points.
 */
static lmi_error extract(Arena *arena, const Moments *moments, const Monomials *b, double *points,
                         Index *count)
{
    const Indeterminates *names = &moments->claim->names;
    Index size = b->count;
    Eigen *eigen = NULL;
    Random random = {1};
    double *m = NULL;
    TRY(eigen_new(arena, size, &eigen));
    ALLOCATE(arena, m, (names->count + 4) * size * size);
    double *values = m + size * size;
    double *half = values + size * size;
    double *mixed = half + size * size;
    double *shifts = mixed + size * size;
    TRY(fill(moments, b, NO_INDEX, m));
    if (!vector_is_finite(size * size, m) || !eigen_decompose(eigen, size, m, values))
        return LMI_OK;
    Index rank = 0;
    for (; rank < size && values[size - 1 - rank] > NEGLIGIBLE * fabs(values[size - 1]); rank++)
        vector_scale(size, 1 / sqrt(values[size - 1 - rank]), m + (size - 1 - rank) * size);
    Dense w = dense_view(size, rank, m + (size - rank) * size);
    for (Index i = 0; i < names->count && rank > 0; i++) {
        double *shift = shifts + i * size * size;
        TRY(fill(moments, b, names->items[i], shift));
        dense_product(1, dense_square(size, shift), w, 0, dense_view(size, rank, half));
        dense_product(1, dense_transposed(w), dense_view(size, rank, half), 0, dense_square(rank, shift));
        vector_add(rank * rank, random_normal(&random), shift, mixed);
    }
    if (rank == 0 || !vector_is_finite(rank * rank, mixed) || !eigen_decompose(eigen, rank, mixed, values))
        return LMI_OK;
    for (Index k = 0; k < rank; k++, ++*count) {
        for (Index i = 0; i < names->count; i++) {
            dense_apply(1, dense_square(rank, shifts + i * size * size), mixed + k * rank, 0, half);
            points[*count * names->count + i] = vector_dot(rank, half, mixed + k * rank);
        }
    }
    return LMI_OK;
}

/* Over the mass. */
static lmi_error mean_of(const Moments *moments, Index first, Index second, double *out)
{
    Monomial monomial = MONOMIAL_ONE;
    double mass = 0;
    TRY(monomial_of(moments->ring, &second, second != NO_INDEX, &monomial));
    TRY(moment_of(moments, MONOMIAL_ONE, MONOMIAL_ONE, NO_INDEX, &mass));
    TRY(moment_of(moments, monomial, MONOMIAL_ONE, first, out));
    *out = mass > 0 && isfinite(*out / mass) ? *out / mass : 0;
    return LMI_OK;
}

lmi_error find_atoms(Arena *arena, const Moments *moments, double **points, Index *count)
{
    const Indeterminates *names = &moments->claim->names;
    Monomials basis = {0};
    for (Index degree = 0;
         2 * degree < moments->certificate->degree && moments->certificate->cliques.count == 1; degree++) {
        double size = (double)basis.count + monomial_count(names->count, degree);
        if (size > LARGEST_BASIS || size * size * (double)names->count > MOST_MOMENTS)
            break;
        TRY(monomials_append(arena, moments->ring, names->items, names->count, degree, &basis));
    }
    ALLOCATE(arena, *points, (basis.count + 1) * names->count);
    *count = 1;
    for (Index i = 0; i < names->count; i++)
        TRY(mean_of(moments, names->items[i], NO_INDEX, &(*points)[i]));
    return basis.count > 1 ? extract(arena, moments, &basis, *points, count) : LMI_OK;
}

/* u = mean + L z, with L L' the covariance. Those that earlier cliques have drawn come first, and give their
 * z. */
static lmi_error draw_clique(const Moments *moments, const Index *places, Index count, Random *random,
                             double *work, double *u)
{
    const Index *names = moments->claim->names.items;
    double *mean = work;
    double *z = mean + count;
    double *l = z + count; /* by rows */
    for (Index i = 0; i < count; i++) {
        double *row = l + i * count;
        TRY(mean_of(moments, names[places[i]], NO_INDEX, &mean[i]));
        for (Index j = 0; j <= i; j++) {
            double second = 0;
            TRY(mean_of(moments, names[places[i]], names[places[j]], &second));
            double rest = second - mean[i] * mean[j] - vector_dot(j, row, l + j * count);
            row[j] = j == i                 ? (rest > NEGLIGIBLE * second ? sqrt(fmax(rest, 0)) : 0)
                     : l[j + j * count] > 0 ? rest / l[j + j * count]
                                            : 0;
        }
        double expected = mean[i] + vector_dot(i, row, z);
        double *own = &u[places[i]];
        z[i] = isnan(*own) ? random_normal(random) : row[i] > 0 ? (*own - expected) / row[i] : 0;
        *own = isnan(*own) ? expected + row[i] * z[i] : *own;
    }
    return LMI_OK;
}

lmi_error draw_point(Arena *arena, const Moments *moments, Random *random, double *u)
{
    const Cliques *cliques = &moments->certificate->cliques;
    Index largest = 0;
    Index *places = NULL;
    double *work = NULL;
    for (Index k = 0; k < cliques->count; k++)
        largest = index_max(largest, clique_order(cliques, k));
    ALLOCATE(arena, places, largest);
    ALLOCATE(arena, work, largest * (largest + 2));
    for (Index i = 0; i < moments->claim->names.count; i++)
        u[i] = NAN;
    for (Index k = 0; k < cliques->count; k++) {
        Index count = 0;
        for (int is_new = 0; is_new <= 1; is_new++)
            for (Index p = cliques->start[k]; p < cliques->start[k + 1]; p++)
                if ((isnan(u[cliques->vertex[p]]) != 0) == is_new)
                    places[count++] = cliques->vertex[p];
        TRY(draw_clique(moments, places, count, random, work, u));
    }
    return LMI_OK;
}
