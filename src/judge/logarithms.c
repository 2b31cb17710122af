#include "src/judge/logarithms.h"

#include <math.h>

#include "src/judge/slack.h"
#include "src/linalg/matrix/spectrum.h"
#include "src/linalg/quad/double_double.h"

#define ROUNDING (4 * DOUBLE_ROUNDING)

/* Of C - A*(y). The sizes of its terms are added to `terms`. */
static double entry_at(const Problem *program, Index entry, const double *y, double *terms)
{
    const Sparse *a = &program->A;
    DoubleDouble sum = {program->c[entry], problem_c_low(program, entry)};
    *terms += fabs(sum.high);
    for (Index p = a->start[entry]; p < a->start[entry + 1]; p++) {
        sum = dd_add_product(sum, (DoubleDouble){a->value[p], a->low ? a->low[p] : 0},
                             (DoubleDouble){-y[a->row[p]], 0});
        *terms += fabs(a->value[p] * y[a->row[p]]);
    }
    return sum.high;
}

static lmi_error read_eigenvalues(Arena *arena, const Problem *program, const LogTerm *term, const double *y,
                                  double *terms, double *out)
{
    Index n = term->order;
    Matrix matrix;
    TRY(matrix_new(arena, n, n, term->is_hermitian, &matrix));
    for (Index j = 0, e = term->y; j < n; j++) {
        for (Index i = j; i < n; i++, e++) {
            matrix.re[i + j * n] = matrix.re[j + i * n] = entry_at(program, e, y, terms);
            if (!term->is_hermitian || i == j)
                continue;
            matrix.im[i + j * n] = entry_at(program, e + triangle_count(n), y, terms);
            matrix.im[j + i * n] = -matrix.im[i + j * n];
        }
    }
    TRY(matrix_eigen(arena, &matrix, &matrix, NULL));
    for (Index k = 0; k < n; k++)
        out[k] = creal(matrix_entry(&matrix, k));
    return LMI_OK;
}

lmi_error read_log_term(Arena *arena, const Problem *program, const LogTerm *term, const double *y,
                        bool is_rounded, LogReading *out)
{
    double x_terms = 0;
    double y_terms = 0;
    double terms = 0;
    double x = term->x == NO_INDEX ? 1 : entry_at(program, term->x, y, &x_terms);
    double r = entry_at(program, term->r, y, &terms);
    *out = (LogReading){.x = fmax(x, 0), .holds = x >= -ROUNDING * x_terms};
    ALLOCATE(arena, out->y, term->order);
    if (term->order == 1)
        out->y[0] = entry_at(program, term->y, y, &y_terms);
    else
        TRY(read_eigenvalues(arena, program, term, y, &y_terms, out->y));
    for (double *own = out->y; own < out->y + term->order; own++) {
        out->holds &= *own >= -ROUNDING * y_terms;
        *own = fmax(*own, 0);
        double value = *own == 0 ? 0 : (double)(*own * logl((long double)out->x / *own));
        out->value += value;
        terms += fabs(value) + *own;
    }
    out->holds &= isfinite(terms) && out->value + r >= (is_rounded        ? -ROUNDING
                                                        : out->value == 0 ? 0
                                                                          : ROUNDING) *
                                                           terms;
    return LMI_OK;
}
