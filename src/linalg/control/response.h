/* A stable system's gain against frequency. The frequency v runs from 0 to infinity in both kinds of time:
 * it stands for s = iv, or for z = (1 + iv) / (1 - iv). */
#ifndef LMI_LINALG_CONTROL_RESPONSE_H
#define LMI_LINALG_CONTROL_RESPONSE_H

#include "src/linalg/control/system.h"

/* The transfer matrix. The system need only have no pole there. */
lmi_error response_matrix(Arena *arena, const System *system, double frequency, Matrix *out);

/* Makes it a continuous-time system whose gain at v is its own at v, or if `reversed` at 1/v. */
lmi_error response_make_continuous(Arena *arena, bool reversed, System *system);

/* The largest singular value of the transfer matrix. */
lmi_error response_gain(Arena *arena, const System *system, double frequency, double *gain);

/* Ascending frequencies, among which are those where a singular value equals `level`; that must exceed the
 * gains at 0 and at infinity. Their errors are small beside the highest, or if `from_below`, the lowest. */
lmi_error response_crossings(Arena *arena, const System *system, double level, bool from_below,
                             double **frequencies, Index *count);

#endif
