/* A Problem restated with only what an SDPA file has, and a point carried along with it.
 *
 * - A free X becomes the difference of two nonnegative vectors.
 * - A second-order cone becomes the semidefinite arrow matrix [z0, z'; z, z0 I].
 * - The objective's scale goes into b, or into C if the primal side was asked.
 * - One more diagonal block holds a scalar fixed at 1 that carries the offset, and a scalar for each row of A
 *   that is zero, since CSDP refuses such rows.
 *
 * The file's value is then the user's objective if the scale is negative, and its negative otherwise. */
#ifndef LMI_IO_SDPA_FORM_H
#define LMI_IO_SDPA_FORM_H

#include "src/sdp/solution.h"

typedef struct {
    Problem problem; /* of nonnegative and semidefinite cones */
    const Problem *original;
    double b_factor, c_factor;
    Index empty_count;
    Index *empty_rows;
    bool has_unit; /* the scalar fixed at 1, by a last row */
} SdpaForm;

lmi_error sdpa_form_of(Arena *arena, const Problem *problem, SdpaForm *out);

/* The point of the SDPA form that stands for a point of the original. */
lmi_error sdpa_form_point(Arena *arena, const SdpaForm *form, const Solution *point, Solution *out);

#endif
