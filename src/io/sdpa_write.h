/* Both writers take a problem of nonnegative and semidefinite cones, as from sdpa_form.h, and the "C" locale.
 */
#ifndef LMI_IO_SDPA_WRITE_H
#define LMI_IO_SDPA_WRITE_H

#include "src/io/output.h"
#include "src/sdp/solution.h"

typedef lmi_error (*Completion)(Arena *arena, const Block *block, const double *values, double *full);

/* Sparse SDPA, as sdpa_read takes it. */
lmi_error sdpa_write(Arena *arena, const Problem *problem, const Output *output);

/* CSDP's layout: SDPA's x on one line, then the upper triangles of Z as matrix 1 and of X as matrix 2. */
lmi_error sdpa_write_solution(Arena *arena, const Problem *problem, const Solution *point,
                              Completion complete, const Output *output);

#endif
