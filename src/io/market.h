/* Matrix Market files. */
#ifndef LMI_IO_MARKET_H
#define LMI_IO_MARKET_H

#include "src/io/dataset.h"
#include "src/io/text.h"

/* One value, named "". */
lmi_error market_read(Arena *arena, const char *path, Dataset *out);
lmi_error market_parse(Arena *arena, const Text *text, Dataset *out);

#endif
