/* What the true logarithms make of a point. */
#ifndef LMI_JUDGE_LOGARITHMS_H
#define LMI_JUDGE_LOGARITHMS_H

#include "src/sdp/logarithms.h"

typedef struct {
    /* Neither is negative. Of a matrix, x is 1 and y has its eigenvalues. */
    double x, *y;
    double value; /* the sum of y log(x/y) */
    bool holds;
} LogReading;

/* With rounded data a term need hold only up to its own rounding. Otherwise it must hold beyond that, unless
 * its logarithm is exact: exp(x) <= 1 + x is met by x = 1e-8 to 16 digits. */
lmi_error read_log_term(Arena *arena, const Problem *program, const LogTerm *term, const double *y,
                        bool is_rounded, LogReading *out);

#endif
