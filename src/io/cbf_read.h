#ifndef LMI_IO_CBF_READ_H
#define LMI_IO_CBF_READ_H

#include "src/io/text.h"
#include "src/sdp/logarithms.h"

/* Reads the Conic Benchmark Format. That has cones on both sides, so the result is a program (program.h), for
 * which a standard form is still to be chosen. y holds the scalar variables, then the entries of the
 * semidefinite ones that occur. A cone's `source` is the line that declares it. `note` is set if the file
 * holds more or less than one would expect. */
lmi_error cbf_read(Arena *arena, const Text *text, Problem *out, Logarithms *logarithms, const char **note);

/* Whether the first line, comments aside, is VER. */
bool begins_as_cbf(Context *context, const Text *text);

#endif
