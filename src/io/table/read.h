/* CSV, TSV and other tables of numbers in text. */
#ifndef LMI_IO_TABLE_READ_H
#define LMI_IO_TABLE_READ_H

#include "src/io/dataset.h"
#include "src/io/text.h"

/* A table that can be read in several ways has `readings`, and is itself unusable unless one is safe to
 * assume. */
lmi_error table_parse(Arena *arena, const Text *text, Datum *out);

#endif
