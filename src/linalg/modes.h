/* The real eigenvectors of a general matrix. */
#ifndef LMI_LINALG_MODES_H
#define LMI_LINALG_MODES_H

#include "src/base/arena.h"
#include "src/linalg/dense.h"

/* Finds S for which S A inv(S) is block diagonal, with [a b; -b a] for each pair a +- bi; that has b first in
 * `im`. `condition` is about that of S, and is infinite if there is none. */
lmi_error real_modes(Arena *arena, Dense a, double *re, double *im, Dense s, double *condition);

#endif
