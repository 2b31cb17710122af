/* Where A is d away from instability, Lyapunov's inequality can have a margin of only d^2. So for d below
 * about 1e-7, rounding can hide the stability from an LMI, while the poles still show it. */
#ifndef LMI_LINALG_CONTROL_HIDDEN_STABILITY_H
#define LMI_LINALG_CONTROL_HIDDEN_STABILITY_H

#include "src/linalg/matrix/storage.h"

/* Whether a real and finite A is stable by more than rounding, though Lyapunov's inequality for it has next
 * to no margin. The units of the states do not matter. */
lmi_error stability_is_hidden(Arena *arena, const Matrix *a, bool is_discrete, bool *is_hidden);

#endif
