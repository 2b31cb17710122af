#ifndef LMI_IO_MAT_ENVELOPE_H
#define LMI_IO_MAT_ENVELOPE_H

#include "src/io/mat/survey.h"

/* Checks what matio does not: that a file is a MAT-file at all, is whole, and matches its checksums. It may
 * overwrite the bytes. */
lmi_error mat_check_envelope(Arena *arena, const Bytes *file, Survey *out);

#endif
