/* A MAT-file of version 7.3, which is HDF5. matio stops at the first function handle or object in one, so it
 * is read through HDF5's own library. */
#ifndef LMI_IO_MAT_VERSION_7_3_H
#define LMI_IO_MAT_VERSION_7_3_H

#include "src/io/bytes.h"
#include "src/io/fields.h"

/* `path` is where the file's bytes lie unpacked. */
lmi_error mat_read_version_7_3(Arena *scratch, const Bytes *bytes, const char *path, Fields *fields);

#endif
