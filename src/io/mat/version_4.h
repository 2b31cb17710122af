/* MAT-files of version 4. A sparse matrix is a table of triplets there: a row `i j re [im]` for each entry,
 * then one of sizes. matio misreads those that are empty or not sorted by columns, as SciPy's may be. So it
 * is given them as dense tables. */
#ifndef LMI_IO_MAT_VERSION_4_H
#define LMI_IO_MAT_VERSION_4_H

#include "src/io/dataset.h"
#include "src/io/mat/survey.h"

bool mat_is_version_4(const Bytes *file);

/* It may overwrite the bytes. */
lmi_error mat_check_version_4(Arena *arena, const Bytes *file, Survey *survey);

/* Replaces a table by its matrix. `empty_columns` adds up those of the file at `path`, which are limited. */
lmi_error mat_expand_triplets(Arena *arena, const char *path, Index *empty_columns, Datum *value);

#endif
