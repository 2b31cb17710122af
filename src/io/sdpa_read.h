#ifndef LMI_IO_SDPA_READ_H
#define LMI_IO_SDPA_READ_H

#include "src/io/text.h"
#include "src/sdp/problem.h"

/* SDPA, sparse or dense: minimize c'x with sum x_i F_i - F_0 >= 0. That is the dual side of C = -F_0, A_i =
 * F_i and b = c, with y = -x. `note` is set if the file may be truncated. */
lmi_error sdpa_read(Arena *arena, const Text *text, Problem *out, const char **note);

/* Whether the first two lines, comments aside, each hold one count. */
bool begins_as_sdpa(Context *context, const Text *text);

#endif
