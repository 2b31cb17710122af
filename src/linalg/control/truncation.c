/* Balanced truncation by square roots: with Gramians L L' and R R', and R'L = U Σ V', the states Σ⁻¹ U'R'x
 * have the Gramians I and Σ². Dropping some changes the response by at most twice the sum of their Σ (Enns;
 * Glover). Each output is first given the same size, since any multiple of it may be wanted. */
#include "src/linalg/control/balance.h"
#include "src/linalg/control/reduction.h"
#include "src/linalg/control/response.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/factor.h"
#include "src/linalg/matrix/spectrum.h"
#include "src/linalg/vector.h"

enum { MOST_SAMPLES = 16 };

/* The share of the largest Σ below which states are dropped. If the first keeps noise, the next is tried. */
static const double CUTS[] = {1e-14, 1e-12, 1e-10};

/* The most by which an output's response may differ, as a share of its peak. */
#define SAME_RESPONSE 1e-9

typedef struct {
    System system;
    Matrix driven, seen; /* L and R' */
    Svd svd;
} Hankel;

static lmi_error hankel_new(Arena *arena, Hankel *h, bool *found)
{
    System dual = h->system;
    Matrix product;
    double *sizes = NULL;
    Units outputs;
    TRY(system_gramian_factor(arena, &h->system, &h->driven, found));
    if (!*found)
        return LMI_OK;
    TRY(matrix_multiply(arena, &dual.c, &h->driven, &product));
    TRY(row_sizes(arena, &product, &sizes));
    TRY(units_new(arena, dual.c.rows, &outputs));
    for (Index k = 0; k < dual.c.rows; k++)
        units_set(&outputs, k, sizes[k]);
    TRY(scale_sides(arena, outputs.inverse, &dual.c, NULL, &dual.c));
    TRY(system_transpose(arena, &dual, &dual));
    TRY(system_gramian_factor(arena, &dual, &h->seen, found));
    TRY(matrix_transpose(arena, &h->seen, false, &h->seen));
    TRY(matrix_multiply(arena, &h->seen, &h->driven, &product));
    return matrix_svd(arena, &product, SVD_THIN, &h->svd);
}

/* The left factor is made an inverse of the right one by a solve, and not by Σ, which holds less exactly. */
static lmi_error truncate_at(Arena *arena, const Hankel *h, double cut, System *out, bool *singular)
{
    const Svd *svd = &h->svd;
    Selection kept = {0};
    Matrix left;
    Matrix right;
    Matrix product;
    while (kept.count < index_min(svd->values.rows, h->system.a.rows) &&
           creal(matrix_entry(&svd->values, kept.count)) > cut * creal(matrix_entry(&svd->values, 0)))
        kept.count++;
    TRY(matrix_select(arena, &svd->v, &(Selection){.count = svd->v.rows}, &kept, &right));
    TRY(matrix_multiply(arena, &h->driven, &right, &right));
    TRY(matrix_select(arena, &svd->u, &(Selection){.count = svd->u.rows}, &kept, &left));
    TRY(matrix_transpose(arena, &left, false, &left));
    TRY(matrix_multiply(arena, &left, &h->seen, &left));
    TRY(matrix_multiply(arena, &left, &right, &product));
    TRY(matrix_solve(arena, &product, &left, &left, singular));
    if (*singular)
        return LMI_OK;
    *out = h->system;
    TRY(matrix_multiply(arena, &out->a, &right, &out->a));
    TRY(matrix_multiply(arena, &left, &out->a, &out->a));
    TRY(matrix_multiply(arena, &left, &out->b, &out->b));
    return matrix_multiply(arena, &out->c, &right, &out->c);
}

/* Raises each output's peak and error to those at one frequency. An error does not count if it is within the
 * tolerance of the response there. */
static lmi_error compare_at(Arena *arena, const System *a, const System *b, double frequency,
                            double tolerance, double *peaks, double *errors)
{
    Arena *scratch = NULL;
    Matrix first;
    Matrix second;
    TRY(context_check(arena_context(arena)));
    TRY(arena_child(arena, &scratch));
    TRY(response_matrix(scratch, a, frequency, &first));
    TRY(response_matrix(scratch, b, frequency, &second));
    TRY(matrix_zip(scratch, &first, &second, scalar_subtract, &second));
    FOR_NONZEROS (entry, &first)
        peaks[entry.row] = fmax(peaks[entry.row], cabs(entry.value));
    FOR_NONZEROS (entry, &second)
        if (!(cabs(entry.value) <= tolerance * cabs(matrix_at(&first, entry.row, entry.col))))
            errors[entry.row] =
                fmax(errors[entry.row], scalar_is_nan(entry.value) ? INFINITY : cabs(entry.value));
    arena_free(scratch);
    return LMI_OK;
}

/* Rounding shows most at the poles that are nearest to the axis, and at the two ends of their range. */
static lmi_error is_faithful(Arena *arena, const System *system, const System *reduced, double tolerance,
                             bool *out)
{
    Matrix poles;
    double *margins = NULL;
    double *peaks = NULL;
    double *errors = NULL;
    Index n = system->a.rows;
    TRY(system_is_stable(arena, &reduced->a, false, &poles, out));
    if (!*out)
        return LMI_OK;
    TRY(system_poles(arena, &system->a, &poles));
    ALLOCATE(arena, margins, n);
    ALLOCATE(arena, peaks, system->c.rows);
    ALLOCATE(arena, errors, system->c.rows);
    for (Index k = 0; k < n; k++)
        margins[k] = -creal(matrix_entry(&poles, k));
    vector_sort(n, margins);
    /* A mode that decays at the rate a has the energy a/2 times its peak squared. */
    double of_peak = fmin(tolerance * sqrt(fmax(margins[0], 0) / margins[n - 1]), SAME_RESPONSE);
    double last = 0;
    tolerance = fmin(tolerance, SAME_RESPONSE);
    TRY(compare_at(arena, system, reduced, 0, tolerance, peaks, errors));
    TRY(compare_at(arena, system, reduced, matrix_largest_entry(&poles), tolerance, peaks, errors));
    for (Index k = 0; k < n; k++) {
        Scalar pole = matrix_entry(&poles, k);
        if (cimag(pole) < 0 || -creal(pole) > margins[index_min(n, MOST_SAMPLES) - 1] || cabs(pole) == last)
            continue;
        last = cabs(pole);
        TRY(compare_at(arena, system, reduced, last, tolerance, peaks, errors));
    }
    for (Index k = 0; k < system->c.rows; k++)
        *out &= errors[k] <= of_peak * peaks[k];
    return LMI_OK;
}

lmi_error system_input_normal(Arena *arena, const System *system, double tolerance, System *out)
{
    Hankel hankel;
    bool found = false;
    TRY(balance_system(arena, system, &hankel.system));
    *out = hankel.system;
    if (matrix_size(&out->b) == 0 || matrix_size(&out->c) == 0)
        return LMI_OK;
    TRY(hankel_new(arena, &hankel, &found));
    bool is_done = !found;
    for (size_t k = 0; !is_done && k < sizeof CUTS / sizeof *CUTS; k++) {
        System reduced;
        bool singular = false;
        TRY(truncate_at(arena, &hankel, CUTS[k], &reduced, &singular));
        if (!singular)
            TRY(is_faithful(arena, &hankel.system, &reduced, tolerance, &is_done));
        if (is_done)
            *out = reduced;
    }
    return LMI_OK;
}
