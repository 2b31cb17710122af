#include "src/prepare/rescale.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/scaling.h"

#define LEAST_SLACK 1e-6 /* of its terms; an active constraint would else be blown up without end */

static double diagonal_size(const Problem *program, Index entry, const double *y)
{
    const Sparse *a = &program->A;
    double slack = program->c[entry];
    double terms = fabs(slack);
    for (Index p = a->start[entry]; p < a->start[entry + 1]; p++) {
        slack -= a->value[p] * y[a->row[p]];
        terms += fabs(a->value[p] * y[a->row[p]]);
    }
    return fmax(slack, LEAST_SLACK * terms);
}

lmi_error rescale_around(Arena *arena, const double *y, const Reduction **chain)
{
    const Problem *program = &(*chain)->problem;
    const Sparse *a = &program->A;
    Scaling *s = NULL;
    double *size = NULL;
    TRY(scaling_new(arena, program, &s));
    ALLOCATE(arena, size, s->count);
    for (Index e = 0; e < a->cols; e++)
        if (program->row[e] == program->col[e])
            size[s->row_line[e]] = fmax(size[s->row_line[e]], diagonal_size(program, e, y));
    for (Index line = 0; line < s->line_count; line++)
        s->exponent[line] = size[line] > 0 ? -log2(size[line]) / 2 : 0;

    double *largest = size + s->line_count;
    for (Index e = 0; e < a->cols; e++) {
        double lines = exp2(s->exponent[s->row_line[e]] + s->exponent[s->col_line[e]]);
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            largest[a->row[p]] = fmax(largest[a->row[p]], lines * fabs(a->value[p]));
    }
    for (Index j = 0; j < a->rows; j++)
        s->exponent[s->line_count + j] = largest[j] > 0 ? -log2(largest[j]) : 0;
    return scaling_apply(arena, s, chain);
}
