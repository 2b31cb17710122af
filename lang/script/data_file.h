/* Data files of every format, with those that need the language to be read. */
#ifndef LMI_LANG_SCRIPT_DATA_FILE_H
#define LMI_LANG_SCRIPT_DATA_FILE_H

#include "lang/syntax/budget.h"
#include "src/io/dataset.h"

/* As dataset_read, but it also runs a `.m` script and gives the names that it assigns. */
lmi_error data_read(Arena *arena, const char *path, Dataset *out);

/* The same, as part of other work. */
lmi_error data_read_within(Arena *arena, const char *path, Budget *budget, Dataset *out);

#endif
