/* Rows of an LMI that are fixed combinations of its other rows wherever the equalities hold, as in E'*P >= 0
 * with E'*P == P'*E and a singular E. Then Z = T' Y T for the principal submatrix Y on the other rows, so
 * Z >= 0 just when Y >= 0. In rounded data no exact ray exposes that face, but elimination finds it.
 *
 * Leaving rows out only relaxes a program, so its bounds and conflicts hold whatever the rounding is. */
#ifndef LMI_PREPARE_DEPENDENT_ROWS_H
#define LMI_PREPARE_DEPENDENT_ROWS_H

#include "src/sdp/reduction.h"

/* A sum within the share `rounding` of its terms counts as zero. The program must have no open cone, and be
 * small enough for a dense table. */
lmi_error drop_dependent_rows(Arena *arena, double rounding, const Reduction **chain);

#endif
