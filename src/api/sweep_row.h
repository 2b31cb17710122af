/* What a sweep keeps of one solve. It does not need the result to live on. */
#ifndef LMI_API_SWEEP_ROW_H
#define LMI_API_SWEEP_ROW_H

#include "src/api/result.h"
#include "src/io/mat/write.h"

/* The parts of a row that are made only on demand. */
enum { ROW_JSON = 1, ROW_MAT = 2 };

typedef struct {
    const char *name;
    double value;
} NamedScalar;

typedef struct {
    lmi_status status;
    bool is_empty, is_verified, has_objective;
    double objective;
    Index scalar_count, note_count;
    NamedScalar *scalars; /* the real ones among the reports, and then among the variables */
    const char **notes;
    const char *json; /* an item of the sweep's array */
    MatNode *mat;     /* an item of its `results` */
} SweepRow;

lmi_error sweep_row_of(Arena *arena, const lmi_result *result, SweepRow *out);

/* `swept` is the parameter, with its value in this solve. */
lmi_error sweep_row_add(Arena *arena, const lmi_result *result, NamedDatum swept, unsigned parts,
                        SweepRow *row);

#endif
