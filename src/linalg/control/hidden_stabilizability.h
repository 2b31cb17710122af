/* With few inputs for many unstable poles, every Lyapunov matrix of a stabilized loop is nearly singular: for
 * A = diag(1:12) and B = ones(12, 1), by 1e-16. An LMI then loses what the rank test of Popov, Belevitch and
 * Hautus still shows. */
#ifndef LMI_LINALG_CONTROL_HIDDEN_STABILIZABILITY_H
#define LMI_LINALG_CONTROL_HIDDEN_STABILIZABILITY_H

#include "src/linalg/matrix/storage.h"

/* Whether real and finite A and B are stabilizable by far more than rounding, though only with a huge effort.
 */
lmi_error stabilizability_is_hidden(Arena *arena, const Matrix *a, const Matrix *b, bool is_discrete,
                                    bool *is_hidden);

#endif
