/* SeDuMi's A, b, c and K in a MAT-file: minimize c'x with A x = b and x in K.
 *
 * x holds the free, nonnegative, second-order, rotated and semidefinite parts in that order. A semidefinite
 * block takes n² places, by columns, and only the symmetric part of its coefficients counts. */
#ifndef LMI_IO_SEDUMI_H
#define LMI_IO_SEDUMI_H

#include "src/io/dataset.h"
#include "src/io/output.h"
#include "src/io/sdpa_write.h"
#include "src/io/sedumi_complex.h"

/* `real_form` is set for a complex problem, and is otherwise NULL. */
lmi_error sedumi_read(Arena *arena, const char *path, Problem *out, const RealForm **real_form);

/* The same from real values called A, b, c, K.f and so on, where a square A has a row for each constraint.
 * Errors call them `name`. */
lmi_error sedumi_from_values(Arena *arena, const char *name, Dataset values, Problem *out);

/* The file's value is the user's objective if the problem's scale is positive, and its negative otherwise. */
lmi_error sedumi_write(Arena *arena, const Problem *problem, const Output *output);

/* Whether the file gets one more scalar, fixed at 1 by a last row. It carries the objective's constant, or
 * keeps A from being empty. */
static inline bool sedumi_adds_unit(const Problem *problem)
{
    return problem->offset != 0 || problem_constraints(problem) == 0 || problem_entries(problem) == 0;
}

/* The columns x, y and z = c - A'y of a problem that sedumi_read made. */
lmi_error sedumi_solution(Arena *arena, const Problem *problem, const RealForm *real_form,
                          const Solution *point, Completion complete, Dataset *out);

#endif
