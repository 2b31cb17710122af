/* The same transfer matrix from fewer states. `out` may be the operand. */
#ifndef LMI_LINALG_CONTROL_REDUCTION_H
#define LMI_LINALG_CONTROL_REDUCTION_H

#include "src/linalg/control/transfer.h"

/* structure.c: these look only at which entries are zero or equal. */

/* Without the states that no path joins to an input and to an output. */
lmi_error system_prune(Arena *arena, const System *system, System *out);

/* With one state for all that are copies of each other. Every pole stays, though not as often. */
lmi_error system_lump(Arena *arena, const System *system, System *out);

/* minimal.c */

/* The default share, below which a mode counts as hidden. */
#define HIDDEN_MODE 1e-8

/* Without the modes that the input or the output misses. It is unchanged if there are none. */
lmi_error transfer_minimal(Arena *arena, const Transfer *g, double tolerance, Transfer *out);

/* truncation.c */

/* For a stable system in continuous time: states whose Gramian is I, without those that are lost in rounding.
 * If an output would change by more than the share `tolerance` of its H2 norm, the states are only scaled. */
lmi_error system_input_normal(Arena *arena, const System *system, double tolerance, System *out);

#endif
