/* A sweep with a row for each value: the status, any proof, the objective, and each real scalar among the
 * reports and variables. */
#ifndef LMI_API_PRESENT_SWEEP_TABLE_H
#define LMI_API_PRESENT_SWEEP_TABLE_H

#include "src/api/sweep.h"

typedef enum { TABLE_ALIGNED, TABLE_CSV } TableStyle;

lmi_error sweep_as_table(Arena *arena, const lmi_sweep *sweep, TableStyle style, const char **out);

#endif
