/* Walks over a MAT-file of version 5 to 7 before matio does, since matio trusts the sizes in it. */
#ifndef LMI_IO_MAT_VERSION_5_H
#define LMI_IO_MAT_VERSION_5_H

#include "src/io/mat/survey.h"

/* It may overwrite the bytes. */
lmi_error mat_check_version_5(Arena *arena, const Bytes *file, bool big_endian, Survey *survey);

#endif
