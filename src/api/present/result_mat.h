/* Results as the variables of a MAT-file, with the names and layout of their JSON. */
#ifndef LMI_API_PRESENT_RESULT_MAT_H
#define LMI_API_PRESENT_RESULT_MAT_H

#include "src/api/sweep.h"
#include "src/io/mat/write.h"

/* `answer` has the values. Each variable and report also stands alone, where its name is free. */
lmi_error result_write_mat(Arena *arena, const lmi_result *result, const Answer *answer,
                           const Output *output);

/* Appends a struct with the same, but without the names that stand alone. */
lmi_error result_add_to_mat(Arena *arena, const lmi_result *result, const Answer *answer, MatNode *parent);

/* Needs ROW_MAT. The rows `sweep.NAME`, `status` and `objective`, and `results` with a struct for each solve.
 */
lmi_error sweep_write_mat(Arena *arena, const lmi_sweep *sweep, const Output *output);

#endif
